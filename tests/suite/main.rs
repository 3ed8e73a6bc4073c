//! The tests that use the library and the binary as their users do. They are one program, so that it is linked once.

mod applying;
mod batch;
mod browser;
mod campaigns;
mod causes;
mod cli;
mod comparing;
mod diagnostics;
mod editing;
mod histories;
mod in_force;
mod inputs;
mod language;
mod law;
mod manual;
mod mutants;
mod prepared;
mod server;
mod sheets;
mod support;
mod table_forms;
mod tables;
mod time;
mod units;
mod verifying;
mod workbooks;
