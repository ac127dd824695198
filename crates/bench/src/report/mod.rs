//! Presents the results, as Markdown tables and as an SVG chart.

mod chart;
mod tables;

pub use chart::chart;
pub use tables::{Unit, print};
