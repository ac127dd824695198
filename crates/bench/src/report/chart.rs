//! Bars of our speed against that of `serde_json`, on the real documents.
//!
//! An image cannot know the colour of the page behind it, so each colour here has a contrast of 3 or more both on
//! white and on near-black.

use std::fmt::Write;

use super::ratios::shapes_of;
use crate::Result;
use crate::call::Call;
use crate::cell::Cell;
use crate::library::Library;

const INK: &str = "#737b85";
const COLOURS: [&str; 3] = ["#2f7fd8", "#cc6d14", "#2a9478"];
const PANELS: [(Call, &str); 2] = [(Call::FromSlice, "Reading"), (Call::ToVec, "Writing")];

const WIDTH: f64 = 760.0;
const TOP: f64 = 92.0;
/// The room for the documents' names.
const LEFT: f64 = 104.0;
const PANEL_WIDTH: f64 = (WIDTH - LEFT) / PANELS.len() as f64;
/// The room after the longest bar, for its figure.
const FIGURE_WIDTH: f64 = 52.0;
const BAR_STEP: f64 = 14.0;
const ROW_STEP: f64 = BAR_STEP * (COLOURS.len() + 1) as f64;

struct Bar {
    panel: usize,
    row: usize,
    format: usize,
    ratio: f64,
}

pub fn chart(cells: &[Cell]) -> Result<String> {
    let documents = shapes_of(cells.iter().filter(|cell| cell.group.is_real()));
    let bars = bars(cells, &documents);
    let longest = bars.iter().map(|bar| bar.ratio).reduce(f64::max);
    let longest = longest.ok_or("the chart needs a real document, `from_slice` or `to_vec`, and `serde_json`")?;
    let unit = (PANEL_WIDTH - FIGURE_WIDTH) / longest.max(1.0);
    let bottom = TOP + ROW_STEP * documents.len() as f64 - BAR_STEP / 2.0;
    let (height, title) = (bottom + 26.0, "Speed on real documents, as a multiple of serde_json's");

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
        let (x, y) = (panel_left(panel), TOP + ROW_STEP * row as f64 + BAR_STEP * format as f64);
        rectangle(&mut svg, x, y, ratio * unit, format)?;
        // A figure stands clear of the line at 1.
        text(&mut svg, x + ratio.max(1.0) * unit + 5.0, y + 10.5, r#"font-size="12""#, &format!("{ratio:.2}"))?;
    }
    for (panel, (_, heading)) in PANELS.into_iter().enumerate() {
        let (x, top) = (panel_left(panel) + unit, TOP - 5.0);
        text(&mut svg, panel_left(panel), TOP - 12.0, r#"font-weight="bold""#, heading)?;
        writeln!(svg, r#"<path d="M{x:.1} {top}V{bottom}" stroke="{INK}" stroke-width="1.5"/>"#)?;
        text(&mut svg, x, bottom + 17.0, r#"text-anchor="middle""#, "serde_json = 1")?;
    }
    Ok(svg + "</svg>\n")
}

fn bars(cells: &[Cell], documents: &[&str]) -> Vec<Bar> {
    let mut bars = Vec::new();
    for cell in cells {
        let Some(row) = documents.iter().position(|&name| name == cell.shape) else { continue };
        let Some(panel) = PANELS.iter().position(|&(call, _)| call == cell.call) else { continue };
        for (format, ours) in Library::OURS.into_iter().enumerate() {
            bars.extend(cell.ratio(ours, &[Library::SerdeJson]).map(|ratio| Bar { panel, row, format, ratio }));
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
    let (height, colour) = (BAR_STEP - 2.0, COLOURS[format]);
    writeln!(svg, r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" fill="{colour}"/>"#)
}
