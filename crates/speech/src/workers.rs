//! Works through stretches of sound on all cores.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use anyhow::Result;

/// Each worker holds a network's activations, so that more of them would take too much memory.
pub const MOST_WORKERS: usize = 8;

/// Runs `work` on each item, and hands the results to `take` in order, each as soon as it can.
///
/// Each worker has a thread pool of its own. In a shared pool, a thread that waits for part of a matrix
/// product takes up another item, and leaves its own lying.
pub fn in_order<Item: Sync, Done: Send>(
    items: &[Item],
    work: impl Fn(&Item) -> Result<Done> + Sync,
    mut take: impl FnMut(Done),
) -> Result<()> {
    let threads = rayon::current_num_threads();
    let worker_count = threads.min(MOST_WORKERS).min(items.len());
    let next = AtomicUsize::new(0);
    let (sender, results) = mpsc::channel();
    let work_through = |sender: mpsc::Sender<_>| {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            // Nobody receives once an item has failed.
            if sender.send((index, work(item))).is_err() {
                break;
            }
        }
    };

    std::thread::scope(|scope| {
        for _ in 0..worker_count {
            let builder = rayon::ThreadPoolBuilder::new().num_threads(threads / worker_count);
            let pool = builder.build()?;
            let sender = sender.clone();
            scope.spawn(move || pool.install(|| work_through(sender)));
        }
        drop(sender);

        let mut early = BTreeMap::new();
        let mut taken = 0;
        for (index, result) in results {
            early.insert(index, result?);
            while let Some(done) = early.remove(&taken) {
                take(done);
                taken += 1;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use anyhow::ensure;

    use super::*;

    #[test]
    fn results_come_in_order_and_a_failure_ends_the_work() {
        let items: Vec<u64> = (0..40).collect();
        let uneven = |&item: &u64| {
            std::thread::sleep(std::time::Duration::from_millis(item % 3));
            ensure!(item < 30, "too large");
            Ok(item)
        };
        let mut taken = Vec::new();
        in_order(&items[..30], uneven, |item| taken.push(item)).unwrap();
        assert_eq!(taken, items[..30]);

        let failure = in_order(&items, uneven, drop).unwrap_err();
        assert_eq!(failure.to_string(), "too large");
    }
}
