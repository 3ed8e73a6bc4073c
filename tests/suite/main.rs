//! The tests that use the library and the binary as their users do. They are one program, so that it is linked once.

mod batch;
mod browser;
mod cli;
mod comparing;
mod diagnostics;
mod editing;
mod inputs;
mod law;
mod manual;
mod server;
mod sheets;
mod support;
mod table_forms;
mod tables;
mod verifying;
mod workbooks;
