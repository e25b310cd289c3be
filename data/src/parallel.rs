//! Doing the pieces of a stream on several threads, in bounded memory, and taking the results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, OnceLock};
use std::thread;

use crate::error::{Error, Result};

/// More threads than this would wait for the one that reads.
const MAX_THREADS: usize = 16;

fn threads() -> usize {
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS))
}

/// Where a producer puts each piece. An error tells it to stop.
pub(crate) type Each<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// Passes each piece from `produce` through `work` to `consume`.
///
/// Only `work` leaves the calling thread, and not for the first piece, so a small job starts no thread.
/// The error is that of the earliest piece.
pub(crate) fn pipeline<I: Send, O: Send>(
    produce: &mut dyn FnMut(Each<'_, I>) -> Result<()>,
    work: &(dyn Fn(I) -> Result<O> + Sync),
    consume: Each<'_, O>,
) -> Result<()> {
    let results = &Mutex::new(Vec::new());
    let results = move || results.lock().expect("nothing panics under this lock");
    let mut pieces = 0;
    in_order(
        &mut |each| {
            produce(&mut |piece| {
                let number = pieces;
                pieces += 1;
                each(Box::new(move || {
                    let result = work(piece);
                    results().push((number, result));
                }))
            })
        },
        &mut |number| {
            let place = results().iter().position(|(own, _)| *own == number);
            let result = place.map(|place| results().swap_remove(place).1);
            consume(result.unwrap_or_else(|| Err(Error::new("a worker thread panicked")))?)
        },
    )
}

/// Runs the jobs, and tells `ended` the number of each in turn. Not generic, since channels are slow to compile.
fn in_order<'a>(
    produce: &mut dyn FnMut(Each<'_, Job<'a>>) -> Result<()>,
    ended: Each<'_, usize>,
) -> Result<()> {
    let (jobs, queue) = mpsc::channel::<(Job<'a>, Sender<()>)>();
    let queue = &Mutex::new(queue);
    let next_job = move || queue.lock().ok()?.recv().ok();
    thread::scope(move |scope| {
        let mut waiting: VecDeque<(usize, Receiver<()>)> = VecDeque::new();
        let mut drain_to = |waiting: &mut VecDeque<(usize, Receiver<()>)>, left: usize| {
            while waiting.len() > left
                && let Some((number, running)) = waiting.pop_front()
            {
                // Nothing is sent: the job's end, also by a panic, closes the channel.
                let _ = running.recv();
                ended(number).inspect_err(|_| waiting.clear())?;
            }
            Ok(())
        };
        let mut started = 0;
        let produced = produce(&mut |job| {
            let (running, end) = mpsc::channel();
            waiting.push_back((started, end));
            started += 1;
            if started == 1 || threads() == 1 {
                job();
                drop(running);
                return drain_to(&mut waiting, 0);
            }
            if started <= 1 + threads() {
                scope.spawn(move || {
                    while let Some((job, _running)) = next_job() {
                        job();
                    }
                });
            }
            let _ = jobs.send((job, running));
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
