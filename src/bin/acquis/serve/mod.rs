//! `acquis serve`: the workbench. Pages are made here from templates that are compiled in, and the
//! reports in them are the library's own.

mod amend;
mod api;
mod batch;
mod browse;
mod calculate;
mod form;
mod guard;
mod live;
mod page;

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::DefaultBodyLimit;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Router, middleware};

use self::live::Live;
use crate::{Failure, output};

const BODY_BYTES: usize = 8 << 20;
const UPLOAD_BYTES: usize = 32 << 20;
/// The library stops a computation after this long.
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// A request is given up after this long, whatever it is waiting for.
const REQUEST_LIMIT: Duration = Duration::from_secs(30);
const WORKERS: usize = 8;
const WORKER_STACK: usize = 8 << 20;

struct Workbench {
    live: Live,
    /// The folder whose rules may be edited, if editing is on.
    editable: Option<PathBuf>,
    address: SocketAddr,
    hosts: Vec<String>,
    uploads: batch::Uploads,
    templates: minijinja::Environment<'static>,
}

type Shared = axum::extract::State<Arc<Workbench>>;

/// Does a request's work away from the threads that take connections.
async fn work(state: Arc<Workbench>, job: impl FnOnce(&Workbench) -> Response + Send + 'static) -> Response {
    let done = tokio::task::spawn_blocking(move || job(&state)).await;
    done.unwrap_or_else(|_| {
        (StatusCode::INTERNAL_SERVER_ERROR, "This request could not be completed.").into_response()
    })
}

fn router(state: Arc<Workbench>) -> Router {
    let asset = |kind: &'static str, text: &'static str| {
        get(move || async move { ([(header::CONTENT_TYPE, kind)], text) })
    };
    Router::new()
        .route("/", get(calculate::blank).post(calculate::submit))
        .route("/compare", get(calculate::blank).post(calculate::submit))
        .route("/browse", get(browse::show))
        .route("/amend", get(amend::show).post(amend::submit))
        .route("/batch", get(batch::blank).post(batch::submit).layer(DefaultBodyLimit::max(UPLOAD_BYTES)))
        .route("/api/run", post(api::run))
        .route("/api/compare", post(api::compare))
        .route("/api/versions", get(api::versions))
        .route("/api/verify", post(api::verify))
        .route("/api/openapi.json", get(api::description))
        .route("/assets/report.css", asset("text/css; charset=utf-8", acquis::Format::STYLESHEET))
        .route(
            "/assets/workbench.css",
            asset("text/css; charset=utf-8", include_str!("assets/workbench.css")),
        )
        .route(
            "/assets/workbench.js",
            asset("text/javascript; charset=utf-8", include_str!("assets/workbench.js")),
        )
        .route("/favicon.ico", get(|| async { StatusCode::NO_CONTENT }))
        .fallback(|| async { (StatusCode::NOT_FOUND, "There is no such page.") })
        .layer(DefaultBodyLimit::max(BODY_BYTES))
        .layer(middleware::from_fn_with_state(Arc::clone(&state), guard::guard))
        .with_state(state)
}

pub fn start(folder: Option<PathBuf>, address: SocketAddr, hosts: Vec<String>) -> Result<(), Failure> {
    let failed = |error: std::io::Error| {
        Failure::Usage(format!("cannot listen on {address}: {error}; choose another --port"))
    };
    let live = Live::open(folder.clone())?;
    let templates =
        page::templates().map_err(|error| Failure::File(format!("a page's template is faulty: {error}")))?;
    // There are no accounts, so whoever can reach the workbench could change the law.
    let is_private = address.ip() == Ipv4Addr::LOCALHOST && hosts.is_empty();
    let mut runtime = tokio::runtime::Builder::new_multi_thread();
    runtime
        .enable_all()
        .max_blocking_threads(WORKERS)
        .thread_stack_size(WORKER_STACK)
        .build()
        .map_err(failed)?
        .block_on(async {
            let listener = tokio::net::TcpListener::bind(address).await.map_err(failed)?;
            let address = listener.local_addr().map_err(failed)?;
            output::print(&format!("http://{address}/\n"))?;
            output::tell(match (&folder, is_private) {
                (_, false) => {
                    "The workbench is running. Others may reach it and it has no accounts, so editing is off."
                }
                (None, true) => {
                    "The workbench is running; stop it with Ctrl-C. To edit rules in it, give --rules DIR."
                }
                (Some(_), true) => "The workbench is running, and can edit the rules; stop it with Ctrl-C.",
            });
            let editable = folder.filter(|_| is_private);
            let state =
                Workbench { live, editable, address, hosts, uploads: batch::Uploads::default(), templates };
            axum::serve(listener, router(Arc::new(state))).await.map_err(failed)
        })
}
