//! Layout: names, cuts and widths.
