//! The code under test: leaky integrate-and-fire neurons on three back ends.
//!
//! As in many simulators, the back end is a setting that scripts never pass around. A runtime back end
//! computes each run at once. The device only queues runs, and computes them when it is built.

mod c_device;
mod equation;
mod runtime;

use std::cell::RefCell;
use std::path::PathBuf;

pub(crate) use equation::Expr;

/// The time step, in milliseconds.
pub(crate) const DT: f64 = 0.125;
pub(crate) const THRESHOLD: f64 = 1.0;
pub(crate) const RESET: f64 = 0.0;

#[derive(Clone)]
pub(crate) enum Backend {
    Interpreter,
    Closures,
    Device { folder: PathBuf, build_on_run: bool },
}

thread_local! {
    static BACKEND: RefCell<Option<Backend>> = const { RefCell::new(None) };
}

/// Sets the back end of the networks that this thread makes from now on.
pub(crate) fn select(backend: Option<Backend>) {
    BACKEND.set(backend);
}

/// All that changes while a network runs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub(crate) step: u64,
    pub(crate) voltages: Vec<f64>,
    /// For each neuron, the steps at which it fired.
    pub(crate) trains: Vec<Vec<u64>>,
}

impl State {
    /// The step, then a line for each neuron: the bits of its voltage, and its spikes.
    pub(crate) fn save(&self) -> String {
        let neuron = |(voltage, train): (&f64, &Vec<u64>)| {
            train.iter().fold(format!("\n{}", voltage.to_bits()), |line, spike| format!("{line} {spike}"))
        };
        self.step.to_string() + &self.voltages.iter().zip(&self.trains).map(neuron).collect::<String>()
    }

    pub(crate) fn load(saved: &str) -> Result<State, String> {
        let row = |line: &str| line.split(' ').map(str::parse).collect::<Result<Vec<u64>, _>>();
        let rows = saved.lines().map(row).collect::<Result<Vec<_>, _>>();
        let rows = rows.map_err(|error| format!("the saved state is damaged: {error}"))?;
        let (step, neurons) = rows.split_first().ok_or("the saved state is empty")?;
        Ok(State {
            step: step[0],
            voltages: neurons.iter().map(|row| f64::from_bits(row[0])).collect(),
            trains: neurons.iter().map(|row| row[1..].to_vec()).collect(),
        })
    }
}

/// A stretch of time with a constant input to each neuron.
struct Run {
    steps: u64,
    inputs: Vec<f64>,
}

pub(crate) struct Network {
    backend: Backend,
    /// The rate at which a voltage changes, per millisecond.
    slope: Expr,
    state: State,
    queue: Vec<Run>,
    built: bool,
}

impl Network {
    pub(crate) fn new(slope: Expr, size: usize) -> Network {
        Network::resume(slope, State { step: 0, voltages: vec![RESET; size], trains: vec![Vec::new(); size] })
    }

    pub(crate) fn resume(slope: Expr, state: State) -> Network {
        let backend = BACKEND.with_borrow(Clone::clone).expect("no back end is selected");
        Network { backend, slope, state, queue: Vec::new(), built: false }
    }

    pub(crate) fn run(&mut self, milliseconds: f64, inputs: &[f64]) -> Result<(), String> {
        assert_eq!(inputs.len(), self.state.voltages.len(), "each neuron needs one input");
        if self.built {
            return Err("the device is already built; queue every run first".into());
        }
        if milliseconds % DT != 0.0 {
            log::warn!("{milliseconds} ms is not a whole number of steps");
        }
        let run = Run { steps: (milliseconds / DT) as u64, inputs: inputs.to_vec() };
        match self.backend {
            Backend::Interpreter => runtime::advance(&mut self.state, &run, |v, i| self.slope.evaluate(v, i)),
            Backend::Closures => runtime::advance(&mut self.state, &run, runtime::compile(&self.slope)),
            Backend::Device { build_on_run, .. } => {
                self.queue.push(run);
                if build_on_run {
                    self.build()?;
                }
            }
        }
        Ok(())
    }

    /// On the device, builds and runs one program for all queued runs. Elsewhere nothing is left to do.
    pub(crate) fn build(&mut self) -> Result<(), String> {
        if let Backend::Device { folder, .. } = &self.backend {
            c_device::advance(&mut self.state, &self.slope, &std::mem::take(&mut self.queue), folder)?;
            self.built = true;
        }
        Ok(())
    }

    pub(crate) fn state(&self) -> Result<&State, String> {
        if self.queue.is_empty() { Ok(&self.state) } else { Err("the device has not been built yet".into()) }
    }
}
