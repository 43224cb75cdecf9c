//! A cache of one value.

/// A value that is made again when its key changes.
pub struct Cached<K, V>(Option<(K, V)>);

impl<K, V> Default for Cached<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Cached<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> &V {
        self.get_mut(key, make)
    }

    pub fn get_mut(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        if let Some((old_key, _)) = &self.0
            && *old_key != key
        {
            self.0 = None;
        }
        let (_, value) = self.0.get_or_insert_with(|| (key, make()));
        value
    }
}
