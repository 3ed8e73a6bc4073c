pub fn start(
    _: Option<std::path::PathBuf>,
    _: std::net::SocketAddr,
    _: Vec<String>,
) -> Result<(), crate::Failure> {
    Ok(())
}
