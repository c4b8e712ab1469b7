//! The log-log plot of time against bits.

use std::path::Path;

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::Result;
use crate::bench::{Bench, ntl_seconds};
use crate::job::Job;
use crate::tables::LARGE;

/// From 65 bits on, the default method is `kummer`.
const FAST_SIZES: [u64; 7] = [65, 96, 128, 192, 256, 521, 1025];
const SLOW_SIZES: [u64; 6] = [24, 32, 48, 64, 96, 128];

pub(crate) struct Curve {
    label: &'static str,
    /// Peers are dashed.
    ours: bool,
    /// Bits and seconds.
    points: Vec<(u64, f64)>,
}

/// Measures the points that no table has; only at the sizes in `only`, unless that is empty.
pub(crate) fn curves(bench: &mut Bench, only: &[u64]) -> Vec<Curve> {
    let mut get = |bits: u64, job: Job| {
        let small_row = bits == 128 && matches!(job, Job::Prove { .. } | Job::IsAksPrime { .. });
        let in_a_table = small_row || LARGE.contains(&bits);
        if !in_a_table && (only.is_empty() || only.contains(&bits)) {
            bench.measure(job)
        } else {
            bench.stored(job)
        }
    };
    let mut curve = |label, ours, sizes: &[u64], job: fn(u64) -> Job| {
        let point = |&bits: &u64| Some((bits, get(bits, job(bits))?.seconds));
        let points = sizes.iter().filter_map(point).collect();
        Curve {
            label,
            ours,
            points,
        }
    };
    let mut curves = vec![
        curve("aks-prove, aks", true, &[16, 24, 32, 40], |bits| {
            Job::prove(bits, "aks")
        }),
        curve("aks-prove, bernstein", true, &SLOW_SIZES, |bits| {
            Job::prove(bits, "bernstein")
        }),
        curve("aks-prove, kummer", true, &FAST_SIZES, |bits| {
            Job::prove(bits, "auto")
        }),
        curve("aks-check, kummer", true, &FAST_SIZES, |bits| Job::Check {
            bits,
            threads: 1,
        }),
        curve("is_aks_prime", false, &SLOW_SIZES, |bits| Job::IsAksPrime {
            bits,
        }),
        curve("PARI, ECPP proof", false, &FAST_SIZES, |bits| {
            Job::PariProve { bits }
        }),
        curve("PARI, ECPP check", false, &FAST_SIZES, |bits| {
            Job::PariCheck { bits }
        }),
    ];
    let ntl_point = |bits| {
        let ours = get(bits, Job::prove(bits, "auto"))?;
        Some((bits, ntl_seconds(bits, ours, |job| get(bits, job))?))
    };
    curves.push(Curve {
        label: "NTL's time, kummer",
        ours: false,
        points: FAST_SIZES.into_iter().filter_map(ntl_point).collect(),
    });
    curves
}

pub(crate) fn draw(curves: &[Curve], path: &Path) -> Result<()> {
    // Okabe and Ito's palette, which colour-blind readers can tell apart, and a grey.
    const COLOURS: [RGBColor; 8] = [
        RGBColor(230, 159, 0),
        RGBColor(213, 94, 0),
        RGBColor(0, 114, 178),
        RGBColor(0, 158, 115),
        RGBColor(204, 121, 167),
        RGBColor(0, 0, 0),
        RGBColor(140, 140, 140),
        RGBColor(86, 180, 233),
    ];
    let font = ("sans-serif", 17);
    let canvas = SVGBackend::new(path, (960, 560)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let points = curves.iter().flat_map(|curve| &curve.points);
    let longest = points.map(|point| point.1).fold(1000.0, f64::max);
    // The axes hold logarithms, so that the ticks fall on powers of 2 and of 10.
    let mut chart = ChartBuilder::on(&canvas)
        .margin(18)
        .margin_right(230)
        .x_label_area_size(48)
        .y_label_area_size(84)
        .build_cartesian_2d(3.85..10.2, -3.4..longest.log10() + 0.2)?;
    chart
        .configure_mesh()
        .x_labels(8)
        .y_labels(10)
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .x_label_formatter(&|log: &f64| format!("{:.0}", log.exp2()))
        .y_label_formatter(&|&log| match log {
            ..-0.5 => format!("{:.0} ms", 10f64.powf(log + 3.0)),
            _ => format!("{:.0} s", 10f64.powf(log)),
        })
        .x_desc("bits of n")
        .y_desc("time on one thread")
        .label_style(font)
        .draw()?;
    let legend_x = chart.plotting_area().get_pixel_range().0.end + 20;
    for ((curve, colour), legend_y) in curves.iter().zip(COLOURS).zip((40..).step_by(28)) {
        let place = |&(bits, seconds): &(u64, f64)| {
            chart.backend_coord(&((bits as f64).log2(), seconds.log10()))
        };
        let points: Vec<_> = curve.points.iter().map(place).collect();
        for &at in &points {
            canvas.draw(&Circle::new(at, 3, colour.filled()))?;
        }
        // The legend is in the margin, where it can hide no point.
        let sample = vec![(legend_x, legend_y), (legend_x + 26, legend_y)];
        let stroke = colour.stroke_width(2);
        for line in [points, sample] {
            if curve.ours {
                canvas.draw(&PathElement::new(line, stroke))?;
            } else {
                canvas.draw(&DashedPathElement::new(line, 6, 4, stroke))?;
            }
        }
        canvas.draw(&Text::new(curve.label, (legend_x + 34, legend_y - 7), font))?;
    }
    Ok(canvas.present()?)
}
