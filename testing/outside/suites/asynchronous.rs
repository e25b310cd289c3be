#[macro_use]
extern crate crosscheck;
use std::time::Duration;

use crosscheck::prelude::*;
use tokio::sync::{mpsc, oneshot};

crosscheck::main!();

type Request = (u32, oneshot::Sender<u32>);

/// A task that must outlive the case that started it.
#[fixture(once)]
async fn doubler() -> mpsc::Sender<Request> {
    let (sender, mut requests) = mpsc::channel::<Request>(1);
    tokio::spawn(async move {
        while let Some((number, reply)) = requests.recv().await {
            reply.send(2 * number).unwrap();
        }
    });
    sender
}

#[fixture(shared, fallible)]
async fn seven() -> Result<crosscheck::Shared<u32>, tokio::task::JoinError> {
    Ok(crosscheck::Shared::new(tokio::spawn(async { 7 }).await?))
}

#[fixture]
async fn delayed(seven: &u32) -> u32 {
    tokio::time::sleep(Duration::from_millis(1)).await;
    *seven
}

#[test]
async fn asks(#[values(1, 2)] number: u32, doubler: &mpsc::Sender<Request>) {
    let (reply, answer) = oneshot::channel();
    doubler.send((number, reply)).await.unwrap();
    assert_eq!(answer.await.unwrap(), 2 * number);
}

#[test]
fn not_async_itself(delayed: u32) {
    assert_eq!(delayed, 7);
}

#[test]
async fn returns_an_error() -> Result<(), std::num::ParseIntError> {
    tokio::task::yield_now().await;
    "x".parse::<u8>()?;
    Ok(())
}

mod unnamed {
    #[test]
    async fn panics() {
        panic!("inside the future");
    }
}

struct Codec(&'static str);
crosscheck::register!(Codec, Codec("gzip"));

#[test]
fn finds_what_is_registered() {
    assert_eq!(crosscheck::registered::<Codec>()[0].0, "gzip");
}
