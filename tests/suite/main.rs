//! The integration tests, in one binary, a module for each feature.

mod cases;
mod limits;
mod programs;
mod properties;
mod saved_files;
mod support;
mod tables;
mod verdicts;
