//! One simulator on three targets: `interpreter`, `closures` and the device `c_standalone`.
//!
//! `cargo test --test simulation -- --standalone c_standalone` runs all three. See `docs/writing/targets.md`.

#[macro_use]
extern crate crosscheck;

mod simulator;

use std::fs;

use crosscheck::assert::{assert_arrays_close, assert_arrays_equal, assert_error, assert_warns};
use crosscheck::prelude::*;
use simulator::{Backend, DT, Expr, Network, State, THRESHOLD};

crosscheck::main!();

type Outcome = Result<(), String>;

/// The membrane's time constant, in milliseconds.
const TAU: f64 = 10.0;

/// Unselects the back end when the case ends, however it ends.
struct Selection;

impl Drop for Selection {
    fn drop(&mut self) {
        simulator::select(None);
    }
}

/// The only code that knows the targets' names.
#[fixture(autouse)]
fn backend(target: &Target, tmp_dir: &TmpDir) -> Selection {
    simulator::select(match target.name() {
        "interpreter" => Some(Backend::Interpreter),
        "closures" => Some(Backend::Closures),
        "c_standalone" => {
            Some(Backend::Device { folder: tmp_dir.to_path_buf(), build_on_run: target.build_on_run() })
        }
        // A `codegen_independent` test that made a network would panic.
        _ => None,
    });
    Selection
}

/// The first never brings its neuron to the threshold. A case draws the same numbers on every target.
#[fixture]
fn inputs(rng: &mut SeededRng) -> Vec<f64> {
    [vec![0.5], rng.uniforms(1.1, 3.0, 7)].concat()
}

#[fixture]
fn network(inputs: &[f64]) -> Network {
    Network::new(Expr::leaky(TAU), inputs.len())
}

// Once, on no target.

#[test(marks(codegen_independent))]
fn the_equation_prints_as_c() {
    assert_eq!(Expr::leaky(TAU).to_string(), "((input - v) / 10.0)");
}

#[test(marks(codegen_independent))]
fn a_saved_state_reads_back_exactly(rng: &mut SeededRng) -> Outcome {
    let state = State { step: 9, voltages: rng.standard_normal(2), trains: vec![vec![], vec![3, 8]] };
    assert_eq!(State::load(&state.save())?, state);
    assert_error(|| State::load("9\nhigh"), "damaged");
    Ok(())
}

// On each runtime target. The device could not: its results exist only after its last run.

#[test]
fn a_weak_input_charges_the_membrane_step_by_step(mut network: Network, inputs: &[f64]) -> Outcome {
    for step in 1..=40 {
        network.run(DT, inputs)?;
        let exact = inputs[0] * (1.0 - (-f64::from(step) * DT / TAU).exp());
        assert_arrays_close(network.state()?.voltages[0], exact, 0.0, 0.01);
    }
    Ok(())
}

// On those, and on the device.

#[test(marks(standalone_compatible))]
fn spike_trains_agree(mut network: Network, inputs: &[f64], target: &Target) -> Outcome {
    network.run(200.0, inputs)?;
    let state = network.state()?;
    assert!(state.trains[0].is_empty() && state.trains[1..].iter().all(|train| train.len() > 5));
    target.assert_consistent("trains", &state.trains);
    target.assert_consistent_within("voltages", &state.voltages, 0.0, 1e-12);
    Ok(())
}

#[test(marks(standalone_compatible))]
fn a_run_resumes_from_saved_state(mut network: Network, inputs: &[f64]) -> Outcome {
    network.run(30.0, inputs)?;
    let mut resumed = Network::resume(Expr::leaky(TAU), State::load(&network.state()?.save())?);
    resumed.run(70.0, inputs)?;

    let mut unbroken = Network::new(Expr::leaky(TAU), inputs.len());
    unbroken.run(100.0, inputs)?;
    assert_arrays_equal(&resumed.state()?.trains, &unbroken.state()?.trains);
    assert_arrays_equal(&resumed.state()?.voltages, &unbroken.state()?.voltages);
    Ok(())
}

#[test(marks(standalone_compatible))]
fn a_part_of_a_step_is_dropped_with_a_warning(mut network: Network, inputs: &[f64]) -> Outcome {
    assert_warns(|| network.run(2.5 * DT, inputs), "not a whole number of steps")?;
    assert_eq!(network.state()?.step, 2);
    Ok(())
}

#[test(marks(standalone_compatible, long))]
fn the_interval_between_spikes_is_the_one_in_theory(mut network: Network, inputs: &[f64]) -> Outcome {
    network.run(60_000.0, inputs)?;
    let trains = &network.state()?.trains[1..];
    let measured: Vec<f64> = trains.iter().map(|train| 60_000.0 / train.len() as f64).collect();
    let exact: Vec<f64> = inputs[1..].iter().map(|input| TAU * (input / (input - THRESHOLD)).ln()).collect();
    assert_arrays_close(measured, exact, DT, 0.01);
    Ok(())
}

// The same, but the device waits for the test to build it.

#[test(marks(standalone_compatible, multiple_runs))]
fn spikes_stop_with_the_input(mut network: Network, inputs: &[f64], target: &Target) -> Outcome {
    network.run(50.0, inputs)?;
    network.run(50.0, &vec![0.0; inputs.len()])?;
    network.build()?;
    let trains = &network.state()?.trains;
    let last = trains.concat().into_iter().max().ok_or("no neuron fired")?;
    assert!(last as f64 * DT <= 50.0, "a spike at step {last}");
    target.assert_consistent("trains", trains);
    Ok(())
}

// On the device alone.

#[test(marks(standalone_only, c_standalone))]
fn the_device_builds_its_program_once(mut network: Network, inputs: &[f64], tmp_dir: &TmpDir) -> Outcome {
    network.run(1.0, inputs)?;
    let source = fs::read_to_string(tmp_dir.join("network.c")).map_err(|error| error.to_string())?;
    assert!(source.contains("v += 0.125 * ((input - v) / 10.0);"), "{source}");
    assert_error(|| network.run(1.0, inputs), "already built");
    Ok(())
}
