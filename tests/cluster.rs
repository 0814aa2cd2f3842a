//! Searches on the ranks of MPI jobs on this machine. `scripts/cluster` runs these tests.

#[path = "suite/long/reference.rs"]
mod reference;

use std::process::{Command, Output};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use newton::{Cluster, Error, Event, Limit};

use reference::{CYCLES, Cycles, Disk, UNBROKEN, assert_true, new_path};

const PATH: &str = "NEWTON_TEST_CHECKPOINT";
/// The status with which a rank ends its job.
const CRASH: i32 = 42;

/// Runs one of the ignored tests here on each of so many ranks.
fn job(ranks: usize, test: &str, path: &std::path::Path) -> Output {
    let mut mpirun = Command::new("mpirun");
    // Open MPI asks for these in a container, and on a machine with fewer cores than ranks.
    mpirun.envs(["OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"].map(|name| (name, "1")));
    mpirun.args(["--oversubscribe", "--timeout", "600", "-n", &ranks.to_string()]);
    mpirun.arg(std::env::current_exe().unwrap()).env(PATH, path);
    mpirun.args(["--ignored", "--nocapture", "--exact", test]).output().unwrap()
}

#[test]
fn three_ranks_give_the_report_of_one_process() {
    let output = job(3, "each_rank", &new_path("ranks"));
    let (out, error) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && out.matches("a rank of 3 agrees").count() == 3, "{out}{error}");
}

#[test]
#[ignore = "it is one rank of a job"]
fn each_rank() {
    let Some(_) = std::env::var_os(PATH) else { return };
    let cluster = Cluster::join().unwrap();
    let solver = || CYCLES.solver().cluster(&cluster);
    let mut told = 0;
    let report =
        solver().threads(1).solve_with(|event| told += usize::from(matches!(event, Event::Solution(_))));
    assert!(report == *UNBROKEN);
    assert_eq!(told, if cluster.rank() == 0 { 2048 } else { 0 });

    let stopped = solver().threads(2).solution_limit(900).solve();
    assert_true(&stopped);
    assert!(solver().threads(2).resume(&stopped).solve() == *UNBROKEN);

    let disk = || Disk.solver().tolerance(5e-4).threads(1);
    assert!(disk().cluster(&cluster).solve() == disk().solve());

    #[cfg(feature = "model")]
    {
        let text = "var x[11] in [-2, 2]; for i in 0..11 { x[(i + 1) % 11] == 2 * x[i]^2 - 1; }";
        let model = newton::Model::parse(text).unwrap();
        let shared = model.solver().threads(1).cluster(&cluster).solve();
        assert!(shared.count() == Some(2048) && shared == model.solver().threads(1).solve());
    }

    let flag = AtomicBool::new(false);
    flag.store(cluster.rank() == 2, Relaxed);
    let endless = Disk.solver().box_limit(usize::MAX).cluster(&cluster).cancel_on(&flag).solve();
    assert_eq!(endless.stopped_by(), Some(Limit::Cancelled));

    // Ranks that disagree, or of which one cannot begin, all get an error and wait for nobody.
    for odd in [3.0, f64::NAN] {
        let system = Cycles { gain: if cluster.rank() == 1 { odd } else { 2.0 } };
        let error = system.solver().cluster(&cluster).try_solve().unwrap_err();
        assert_eq!(matches!(error, Error::Cluster { .. }), !system.gain.is_nan(), "{error}");
    }
    println!("a rank of {} agrees", cluster.size());
}

#[test]
fn a_killed_job_goes_on_with_any_number_of_ranks() {
    let path = new_path("killed-job");
    let (mut crashes, mut saved) = (0, 0);
    for ranks in [3, 2, 4, 1].into_iter().cycle().take(24) {
        let output = job(ranks, "rank_that_crashes", &path);
        let report = CYCLES.solver().checkpoint(&path).solution_limit(0).solve();
        assert!(report.stats().work >= saved);
        assert_true(&report);
        if output.status.success() {
            return assert!(crashes > 0 && report == *UNBROKEN);
        }
        assert_eq!(output.status.code(), Some(CRASH), "{}", String::from_utf8_lossy(&output.stderr));
        (crashes, saved) = (crashes + 1, report.stats().work);
    }
    panic!("the job does not get to its end");
}

#[test]
#[ignore = "it is one rank of a job"]
fn rank_that_crashes() {
    let Some(path) = std::env::var_os(PATH) else { return };
    let (cluster, mut told) = (Cluster::join().unwrap(), 0);
    let solver = CYCLES.solver().cluster(&cluster).checkpoint(path).checkpoint_interval(Duration::ZERO);
    let report = solver.solve_with(|event| {
        told += usize::from(matches!(event, Event::Solution(_)));
        if told > 1100 {
            std::process::exit(CRASH);
        }
    });
    assert_eq!(report.count(), Some(2048));
}

#[test]
fn only_the_thread_that_initialised_mpi_may_join_and_solve() {
    let output = job(1, "rank_with_two_threads", &new_path("two-threads"));
    let (out, error) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && out.contains("1 passed"), "{out}{error}");
}

#[test]
#[ignore = "it is one rank of a job"]
fn rank_with_two_threads() {
    let Some(_) = std::env::var_os(PATH) else { return };
    let cluster = Cluster::join().unwrap();
    let elsewhere = || [Cluster::join().err(), CYCLES.solver().cluster(&cluster).try_solve().err()];
    let errors = std::thread::scope(|scope| scope.spawn(elsewhere).join().unwrap());
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Cluster { .. }))), "{errors:?}");
    assert_eq!(Cluster::join().unwrap().size(), 1);
}
