//! A computed result, together with the key of what it was computed from.

/// A result that a job computes. When its inputs change, so does its key: nothing has to be reset.
///
/// It also remembers the key that was last asked for. So a job is started once for each key, even if it
/// fails or is cancelled.
pub struct Keyed<K, V> {
    asked: Option<K>,
    found: Option<(K, V)>,
}

impl<K, V> Default for Keyed<K, V> {
    fn default() -> Self {
        Self {
            asked: None,
            found: None,
        }
    }
}

impl<K: PartialEq + Clone, V> Keyed<K, V> {
    /// The key of the last job that was started.
    pub(crate) fn asked(&self) -> Option<&K> {
        self.asked.as_ref()
    }

    /// Whether a job for this key has yet to be started.
    pub(crate) fn needs(&self, key: &K) -> bool {
        self.asked() != Some(key)
    }

    /// Notes that a job for this key is being started.
    pub(crate) fn ask(&mut self, key: K) {
        self.asked = Some(key);
    }

    /// Lets the last job be started again if it gave no result.
    pub(crate) fn allow_retry(&mut self) {
        self.asked = self.latest_key().cloned();
    }

    pub fn set(&mut self, key: K, value: V) {
        self.found = Some((key, value));
    }

    /// The result, if it was computed from `key`.
    pub fn get(&self, key: &K) -> Option<&V> {
        if self.latest_key() != Some(key) {
            return None;
        }
        self.latest()
    }

    /// The last result, which may be out of date. It suits things that are better shown stale than not at all.
    pub fn latest(&self) -> Option<&V> {
        self.found.as_ref().map(|(_, value)| value)
    }

    pub fn latest_key(&self) -> Option<&K> {
        self.found.as_ref().map(|(key, _)| key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_counts_only_for_its_own_key() {
        let mut square = Keyed::default();
        square.ask(3);
        square.set(3, 9);
        assert!(!square.needs(&3) && square.needs(&4));
        assert_eq!(square.get(&3), Some(&9));
        assert_eq!(square.get(&4), None);
        assert_eq!(square.latest(), Some(&9));
    }

    #[test]
    fn a_job_without_a_result_is_repeated_only_on_request() {
        let mut square: Keyed<u32, u32> = Keyed::default();
        square.ask(3);
        assert!(!square.needs(&3));
        square.allow_retry();
        assert!(square.needs(&3));
    }
}
