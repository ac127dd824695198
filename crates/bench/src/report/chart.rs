//! Draws a bar chart of our speed on the real documents, as a multiple of the speed of `serde_json`.
//!
//! The chart is shown on light and dark pages, so each colour has a contrast ratio of at least 3 against both.

use std::fmt::Write;

use crate::Result;
use crate::case::{Call, Group};
use crate::library::Library;
use crate::measure::CaseResult;

const INK: &str = "#737b85";
const COLOURS: [&str; 3] = ["#2f7fd8", "#cc6d14", "#2a9478"];
const PANELS: [(Call, &str); 2] = [(Call::FromSlice, "Reading"), (Call::ToVec, "Writing")];

const WIDTH: f64 = 760.0;
const TOP: f64 = 92.0;
/// The width of the column with the documents' names.
const LEFT: f64 = 104.0;
const PANEL_WIDTH: f64 = (WIDTH - LEFT) / PANELS.len() as f64;
/// The width that is kept free after the longest bar, for its number.
const FIGURE_WIDTH: f64 = 52.0;
const BAR_STEP: f64 = 14.0;
const ROW_STEP: f64 = BAR_STEP * (COLOURS.len() + 1) as f64;

struct Bar {
    panel: usize,
    row: usize,
    format: usize,
    ratio: f64,
}

/// Returns the chart as an SVG document.
pub fn chart(results: &[CaseResult<'_>]) -> Result<String> {
    let real_cases = results.iter().map(|result| result.case).filter(|case| case.group == Group::Real);
    let mut documents: Vec<_> = real_cases.map(|case| case.shape).collect();
    documents.dedup();
    let bars = bars(results, &documents);
    let longest = bars.iter().map(|bar| bar.ratio).reduce(f64::max);
    let longest = longest.ok_or("the chart needs a real document, `from_slice` or `to_vec`, and `serde_json`")?;
    let unit = (PANEL_WIDTH - FIGURE_WIDTH) / longest.max(1.0);
    let bottom = TOP + ROW_STEP * documents.len() as f64 - BAR_STEP / 2.0;
    let height = bottom + 26.0;
    let title = "Speed on real documents, as a multiple of serde_json's";

    let mut svg = String::new();
    write!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" role="img" "#)?;
    writeln!(svg, r#"viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="14" fill="{INK}">"#)?;
    writeln!(svg, "<title>{title}</title>")?;
    text(&mut svg, LEFT, 20.0, r#"font-size="16" font-weight="bold""#, title)?;
    for (format, library) in Library::OURS.into_iter().enumerate() {
        let x = LEFT + 150.0 * format as f64;
        rectangle(&mut svg, x, 36.0, BAR_STEP - 2.0, format)?;
        text(&mut svg, x + 18.0, 47.0, "", library.name())?;
    }
    for (row, name) in documents.iter().enumerate() {
        text(&mut svg, LEFT - 10.0, TOP + ROW_STEP * row as f64 + 25.0, r#"text-anchor="end""#, name)?;
    }
    for &Bar { panel, row, format, ratio } in &bars {
        let x = panel_left(panel);
        let y = TOP + ROW_STEP * row as f64 + BAR_STEP * format as f64;
        rectangle(&mut svg, x, y, ratio * unit, format)?;
        // The number of a short bar goes to the right of the line at 1, so that the line does not cross it.
        text(&mut svg, x + ratio.max(1.0) * unit + 5.0, y + 10.5, r#"font-size="12""#, &format!("{ratio:.2}"))?;
    }
    for (panel, (_, heading)) in PANELS.into_iter().enumerate() {
        let x = panel_left(panel) + unit;
        let top = TOP - 5.0;
        text(&mut svg, panel_left(panel), TOP - 12.0, r#"font-weight="bold""#, heading)?;
        writeln!(svg, r#"<path d="M{x:.1} {top}V{bottom}" stroke="{INK}" stroke-width="1.5"/>"#)?;
        text(&mut svg, x, bottom + 17.0, r#"text-anchor="middle""#, "serde_json = 1")?;
    }
    Ok(svg + "</svg>\n")
}

fn bars(results: &[CaseResult<'_>], documents: &[&str]) -> Vec<Bar> {
    let mut bars = Vec::new();
    for result in results {
        let Some(row) = documents.iter().position(|&name| name == result.case.shape) else { continue };
        let Some(panel) = PANELS.iter().position(|&(call, _)| call == result.case.call) else { continue };
        for (format, ours) in Library::OURS.into_iter().enumerate() {
            bars.extend(result.speedup(ours, Library::SerdeJson).map(|ratio| Bar { panel, row, format, ratio }));
        }
    }
    bars
}

fn panel_left(panel: usize) -> f64 {
    LEFT + PANEL_WIDTH * panel as f64
}

fn text(svg: &mut String, x: f64, y: f64, style: &str, content: &str) -> std::fmt::Result {
    writeln!(svg, r#"<text x="{x:.1}" y="{y:.1}" {style}>{content}</text>"#)
}

fn rectangle(svg: &mut String, x: f64, y: f64, width: f64, format: usize) -> std::fmt::Result {
    let height = BAR_STEP - 2.0;
    let colour = COLOURS[format];
    writeln!(svg, r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" fill="{colour}"/>"#)
}
