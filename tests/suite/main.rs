//! The integration tests, in one binary, a module for each feature.

mod support;
