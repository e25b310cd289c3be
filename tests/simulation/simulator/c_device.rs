//! The standalone device: it writes a C program, builds it with `cc`, runs it and reads what it prints.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{DT, Expr, RESET, Run, State, THRESHOLD};

pub(super) fn advance(state: &mut State, slope: &Expr, runs: &[Run], folder: &Path) -> Result<(), String> {
    fs::write(folder.join("network.c"), source(state, slope, runs)).map_err(|error| error.to_string())?;
    // A fused multiply-add would round differently from the other back ends.
    output(
        Command::new("cc")
            .args(["-std=c99", "-ffp-contract=off", "-o", "network", "network.c"])
            .current_dir(folder),
    )?;
    for line in output(&mut Command::new(folder.join("network")))?.lines() {
        let unreadable = || format!("the program printed {line:?}");
        let [kind, neuron, value] = line.split(' ').collect::<Vec<_>>()[..] else { return Err(unreadable()) };
        let neuron: usize = neuron.parse().map_err(|_| unreadable())?;
        match kind {
            "spike" => state.trains[neuron].push(value.parse().map_err(|_| unreadable())?),
            _ => state.voltages[neuron] = value.parse().map_err(|_| unreadable())?,
        }
    }
    state.step += runs.iter().map(|run| run.steps).sum::<u64>();
    Ok(())
}

fn source(state: &State, slope: &Expr, runs: &[Run]) -> String {
    let list = |numbers: &[f64]| numbers.iter().map(|number| format!("{number:?}, ")).collect::<String>();
    let call = |run: &Run| format!("    run({}, (double[]){{{}}});\n", run.steps, list(&run.inputs));
    let (size, step, voltages) = (state.voltages.len(), state.step, list(&state.voltages));
    let calls: String = runs.iter().map(call).collect();
    format!(
        r#"#include <stdio.h>

static long long step = {step};
static double voltages[] = {{{voltages}}};

static void run(long long steps, const double *inputs) {{
    while (steps-- > 0) {{
        step++;
        for (int n = 0; n < {size}; n++) {{
            double v = voltages[n], input = inputs[n];
            v += {DT:?} * {slope};
            if (v >= {THRESHOLD:?}) {{
                v = {RESET:?};
                printf("spike %d %lld\n", n, step);
            }}
            voltages[n] = v;
        }}
    }}
}}

int main(void) {{
{calls}    for (int n = 0; n < {size}; n++) printf("voltage %d %.17g\n", n, voltages[n]);
}}
"#
    )
}

fn output(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}\n{}", output.status, String::from_utf8_lossy(&output.stderr)));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
