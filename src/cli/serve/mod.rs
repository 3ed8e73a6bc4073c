//! `acquis serve`: the workbench. Pages are made here from templates that are compiled in, and the
//! reports in them are the library's own.

mod advice;
mod amend;
mod api;
mod batch;
mod browse;
mod calculate;
mod case_form;
mod certificate;
mod connections;
mod form;
mod guard;
mod kept;
mod live;
mod page;
mod proposals;
mod propose;
mod shown;
mod store;
mod verify;

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use acquis::Rules;
use axum::extract::DefaultBodyLimit;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Router, middleware};
use sha2::{Digest, Sha256};

use self::kept::Kept;
use self::live::{Current, Live};
use self::store::Store;
use crate::cli::{Failure, output};

const BODY_BYTES: usize = 8 << 20;
const UPLOAD_BYTES: usize = 32 << 20;
/// The library stops a computation after this long.
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// A request is given up after this long, whatever it is waiting for.
const REQUEST_LIMIT: Duration = Duration::from_secs(30);
const UPLOADS_KEPT: usize = 8;
const RESULTS_KEPT: usize = 64;
const WORKERS: usize = 8;
const WORKER_STACK: usize = 8 << 20;

struct Workbench {
    live: Live,
    /// None if editing is off.
    store: Option<Store>,
    /// The folder with the texts of the acts.
    texts: Option<PathBuf>,
    address: SocketAddr,
    hosts: Vec<String>,
    uploads: Kept<form::Upload>,
    shown: Kept<shown::Shown>,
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

/// The same for a page that needs rules. While there are none, it leads to the page that mends them.
async fn work_with_rules(
    state: Arc<Workbench>,
    job: impl FnOnce(&Workbench, &Current, &Rules) -> Response + Send + 'static,
) -> Response {
    work(state, |bench| {
        let current = bench.live.current();
        current
            .rules
            .as_ref()
            .map_or_else(|| Redirect::to("/amend").into_response(), |rules| job(bench, &current, rules))
    })
    .await
}

/// Tells one text from another.
fn stamp(text: &str) -> String {
    Sha256::digest(text)[..8].iter().fold(String::new(), |hex, byte| format!("{hex}{byte:02x}"))
}

fn router(state: Arc<Workbench>) -> Router {
    let asset = |kind: &'static str, text: &'static str| {
        get(move || async move { ([(header::CONTENT_TYPE, kind)], text) })
    };
    let script = |text| asset("text/javascript; charset=utf-8", text);
    Router::new()
        .route("/", get(calculate::blank).post(calculate::submit))
        .route("/compare", get(calculate::blank).post(calculate::submit))
        .route("/browse", get(browse::show))
        .route("/amend", get(amend::show).post(amend::submit))
        .route("/history", get(amend::history))
        .route("/propose", get(propose::show).post(propose::submit))
        .route("/proposals", get(proposals::show).post(proposals::submit))
        .route("/memo", get(proposals::memo))
        .route("/verify", get(verify::show).post(verify::show).layer(DefaultBodyLimit::max(UPLOAD_BYTES)))
        .route("/certificate", get(certificate::show).post(certificate::show))
        .route("/download", get(shown::download))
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
        .route("/assets/workbench.js", script(include_str!("assets/workbench.js")))
        .route("/assets/live.js", script(include_str!("assets/live.js")))
        .route("/assets/editor.js", script(include_str!("assets/editor.js")))
        .route("/assets/propose.js", script(include_str!("assets/propose.js")))
        .route("/favicon.ico", get(|| async { StatusCode::NO_CONTENT }))
        .fallback(|| async { (StatusCode::NOT_FOUND, "There is no such page.") })
        .layer(DefaultBodyLimit::max(BODY_BYTES))
        .layer(middleware::from_fn_with_state(Arc::clone(&state), guard::guard))
        .with_state(state)
}

pub fn start(
    folder: Option<PathBuf>,
    texts: Option<PathBuf>,
    address: SocketAddr,
    hosts: Vec<String>,
) -> Result<(), Failure> {
    let failed = |error: std::io::Error| {
        Failure::Usage(format!("cannot listen on {address}: {error}; choose another --port"))
    };
    let live = Live::open(folder.clone())?;
    let templates =
        page::templates().map_err(|error| Failure::File(format!("a page's template is faulty: {error}")))?;
    // There are no accounts, so whoever can reach the workbench could change the law.
    let is_private = address.ip() == Ipv4Addr::LOCALHOST && hosts.is_empty();
    let broken = live.current().broken;
    if let Some(error) = broken.clone().filter(|_| !is_private) {
        return Err(error.into());
    }
    if let Some(texts) = &texts {
        std::fs::read_dir(texts).map_err(|error| output::failed("read the folder", texts, &error))?;
    }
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
                (Some(_), true) if broken.is_some() => {
                    "The rules have errors. The workbench is running, and opens on them."
                }
                (Some(_), true) => "The workbench is running, and can edit the rules; stop it with Ctrl-C.",
            });
            let store = folder.filter(|_| is_private).map(Store::new);
            let (uploads, shown) = (Kept::new(UPLOADS_KEPT), Kept::new(RESULTS_KEPT));
            let state = Workbench { live, store, texts, address, hosts, uploads, shown, templates };
            connections::serve(listener, router(Arc::new(state))).await
        })
}
