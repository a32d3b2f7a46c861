//! Runs the `zernex` command as a user would, and holds its output against the library's.

mod images;
mod manual;
mod moments_file;
mod objects;
mod outlines;
mod output;
mod reconstruct;
mod support;
