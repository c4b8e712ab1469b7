//! The machine that the figures come from.

/// The prover's kernels that this CPU has, fastest first.
pub(crate) fn kernels() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let vectorised = {
        use std::is_x86_feature_detected as has;
        [has!("avx512ifma"), has!("avx2") && has!("fma")]
    };
    #[cfg(not(target_arch = "x86_64"))]
    let vectorised = [false; 2];
    let names = ["avx512", "avx2"].into_iter().zip(vectorised);
    let present = names.filter_map(|(name, present)| present.then_some(name));
    present.chain(["portable"]).collect()
}

pub(crate) fn best_kernel() -> &'static str {
    kernels()[0]
}

pub(crate) fn description() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |key| {
        let line = info.lines().find(|line| line.starts_with(key))?;
        Some(line.split_once(':')?.1.trim())
    };
    let cpu = match ["model name", "cpu family", "model\t"].map(field) {
        [Some(name), Some(family), Some(model)] => {
            format!("{name} (family {family}, model {model})")
        }
        _ => std::env::consts::ARCH.into(),
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cpu}, {cores} cores; kernels: {}.", kernels().join(", "))
}
