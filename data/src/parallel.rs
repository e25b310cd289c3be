//! Doing the pieces of a stream on several threads, in bounded memory, and taking the results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, OnceLock};
use std::thread;

use crate::{Error, Result};

/// More threads than this would wait for the one that reads.
const MAX_THREADS: usize = 16;

fn threads() -> usize {
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS))
}

/// Where a producer puts each piece. An error tells it to stop.
pub(crate) type Each<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

/// Passes each piece from `produce` through `work` to `consume`.
///
/// Only `work` leaves the calling thread, and not for the first piece, so a small job starts no thread.
/// The error is that of the earliest piece.
pub(crate) fn pipeline<I: Send, O: Send>(
    produce: &mut dyn FnMut(Each<'_, I>) -> Result<()>,
    work: &(dyn Fn(I) -> Result<O> + Sync),
    consume: Each<'_, O>,
) -> Result<()> {
    let (jobs, queue) = mpsc::channel::<(I, SyncSender<Result<O>>)>();
    let queue = &Mutex::new(queue);
    let next_job = move || queue.lock().ok()?.recv().ok();
    thread::scope(move |scope| {
        let mut waiting: VecDeque<Receiver<Result<O>>> = VecDeque::new();
        let mut drain_to = |waiting: &mut VecDeque<Receiver<Result<O>>>, left: usize| {
            while waiting.len() > left {
                let next = waiting.pop_front().and_then(|result| result.recv().ok());
                let result = next.unwrap_or_else(|| Err(Error::new("a worker thread panicked")));
                if let Err(error) = result.and_then(&mut *consume) {
                    waiting.clear();
                    return Err(error);
                }
            }
            Ok(())
        };
        let mut pieces = 0;
        let produced = produce(&mut |piece| {
            let (done, result) = mpsc::sync_channel(1);
            waiting.push_back(result);
            pieces += 1;
            if pieces == 1 || threads() == 1 {
                let _ = done.send(work(piece));
                return drain_to(&mut waiting, 0);
            }
            if pieces <= 1 + threads() {
                scope.spawn(move || {
                    while let Some((piece, done)) = next_job() {
                        let _ = done.send(work(piece));
                    }
                });
            }
            let _ = jobs.send((piece, done));
            drain_to(&mut waiting, 2 * threads())
        });
        drop(jobs);
        drain_to(&mut waiting, 0).and(produced)
    })
}

/// What `work` makes of each item, in order.
pub(crate) fn map<I: Sync, O: Send>(items: &[I], work: &(dyn Fn(&I) -> O + Sync)) -> Vec<O> {
    let mut results = Vec::new();
    let mut keep = |result| {
        results.push(result);
        Ok(())
    };
    pipeline(&mut |each| items.iter().try_for_each(each), &|item| Ok(work(item)), &mut keep)
        .expect("no step fails");
    results
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_and_the_first_error_come_in_order() {
        let mut seen = Vec::new();
        let result = pipeline(
            &mut |each| (0..100).try_for_each(each),
            &|n: u32| if n >= 60 { Err(Error::new(format!("piece {n}"))) } else { Ok(n) },
            &mut |n| {
                seen.push(n);
                Ok(())
            },
        );
        assert_eq!(result.unwrap_err().to_string(), "piece 60");
        assert_eq!(seen, Vec::from_iter(0..60));
    }
}
