//! Runs that meet a limit on memory end with status 3, and never abort.

use crate::ratlift;

const SERIES: [&str; 5] = ["simplify", "-e", "1/(1 - x - x^2)", "--series", "x:100000"];

#[test]
fn the_limit_holds_by_forecast_and_by_measure() {
    ratlift(&["simplify", "-e", "(1 + x + y + z)^200", "--memory", "20M"]).fails(3, "--memory");
    // Nothing foresees how long the coefficients of a series grow.
    ratlift(&[&SERIES[..], &["--memory", "0.06G"]].concat()).fails(3, "--memory");
    ratlift(&["simplify", "-e", "x/x", "--memory", "1GiB"]).gives("1\n");
    ratlift(&["simplify", "-e", "x", "--memory", "plenty"]).fails(2, "expected a size");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_of_the_system_is_no_abort() {
    let capped = ["-c", "ulimit -v 150000; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_ratlift")];
    let output =
        std::process::Command::new("sh").args(capped).args(SERIES).args(["--threads", "1"]).output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stderr).contains("memory"));
}

#[test]
fn a_rank_costs_nothing_for_empty_rows() {
    let matrix =
        b"%%MatrixMarket matrix coordinate real general\n33554432 33554432 2\n9 33554432 x\n777777 5 1\n";
    crate::ratlift_with_input(&["rank", "--memory", "50M"], matrix).gives("2\n");
}
