#[macro_use]
extern crate crosscheck;
use crosscheck::assert::{assert_no_warnings, assert_warns, capture_logs, forward_tracing};
use tracing::{Level, info, info_span, warn};

crosscheck::main!();

fn printing() -> impl tracing::Subscriber + Send + Sync {
    tracing_subscriber::fmt().without_time().with_target(false).with_max_level(Level::INFO).finish()
}

#[test]
fn a_warning_is_no_silence() {
    assert_no_warnings(|| info_span!("fit").in_scope(|| warn!(step = 5, "too coarse")));
}

#[test]
fn every_level_is_kept_beside_log_records() {
    let step = || tracing::trace!(rows = 2);
    step();
    let (_, records) = capture_logs(|| (step(), tracing::debug!("b"), log::info!("c"), info!("d"), tracing::error!("e")));
    let records = Vec::from_iter(records.iter().map(|record| format!("{} {}", record.level, record.message)));
    assert_eq!(records, ["TRACE rows=2", "DEBUG b", "INFO c", "INFO d", "ERROR e"]);
}

#[test]
fn another_thread_counts() {
    assert_warns(|| std::thread::spawn(|| warn!("elsewhere")).join().unwrap(), "elsewhere");
}

#[test]
fn a_subscriber_of_this_thread_hides_nothing() {
    let _guard = tracing::subscriber::set_default(printing());
    let _span = info_span!("outer").entered();
    assert_warns(|| info_span!("inner").in_scope(|| (tracing::debug!("quiet"), warn!("scoped"))), "scoped");
}

#[test]
#[ignore = "it changes the process"]
fn forwards() {
    forward_tracing(printing());
    assert_warns(|| info_span!("fit").in_scope(|| warn!("forwarded")), "forwarded");
    info!("afterwards");
}

#[test]
#[ignore = "it changes the process"]
fn meets_a_global_subscriber() {
    tracing::subscriber::set_global_default(printing()).unwrap();
    assert_no_warnings(|| ());
}
