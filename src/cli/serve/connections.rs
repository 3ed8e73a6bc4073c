//! Takes connections, and closes those that stall.

use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutStream;

/// For a request's head to arrive, and for a client to take more of an answer. A body has the request's own limit.
const PATIENCE: Duration = Duration::from_secs(10);

pub async fn serve(listener: TcpListener, router: Router) -> ! {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // The process may be out of file handles until some connection closes.
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(PATIENCE));
        let (stream, service) = (TokioIo::new(Box::pin(stream)), TowerToHyperService::new(router.clone()));
        // A connection that fails concerns only its own client.
        tokio::spawn(
            http1::Builder::new()
                .timer(TokioTimer::new())
                .header_read_timeout(PATIENCE)
                .serve_connection(stream, service),
        );
    }
}
