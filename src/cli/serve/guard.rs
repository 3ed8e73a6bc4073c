//! Keeps other sites out. A page elsewhere can make a browser send requests here, or give its own
//! name this address; the first shows in `Origin`, and the second in `Host`.

use std::net::IpAddr;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::{REQUEST_LIMIT, Shared, Workbench};

const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

impl Workbench {
    fn is_own_host(&self, host: &str) -> bool {
        let name = host
            .rsplit_once(':')
            .filter(|(_, port)| port.parse::<u16>().is_ok())
            .map_or(host, |(name, _)| name);
        match name.trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(address) if address == self.address.ip() || self.address.ip().is_unspecified() => true,
            _ => self
                .hosts
                .iter()
                .map(String::as_str)
                .chain(["localhost"])
                .any(|own| own.eq_ignore_ascii_case(name)),
        }
    }

    fn refusal(&self, method: &Method, headers: &HeaderMap) -> Option<&'static str> {
        let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        let Some(host) = text("host").filter(|host| self.is_own_host(host)) else {
            return Some(
                "The workbench does not answer to this name. Start it with --host NAME to allow one.",
            );
        };
        let is_own = |origin: &str| {
            ["http://", "https://"].iter().any(|scheme| origin.strip_prefix(scheme) == Some(host))
        };
        let is_foreign = text("origin").is_some_and(|origin| !is_own(origin))
            || (method != Method::GET && matches!(text("sec-fetch-site"), Some("cross-site" | "same-site")));
        is_foreign.then_some("The workbench takes no requests from other sites.")
    }
}

pub async fn guard(State(state): Shared, request: Request, next: Next) -> Response {
    let too_slow =
        |_| (StatusCode::SERVICE_UNAVAILABLE, "This takes too long. Use the command line.").into_response();
    let mut response = match state.refusal(request.method(), request.headers()) {
        Some(refusal) => (StatusCode::FORBIDDEN, refusal).into_response(),
        None => tokio::time::timeout(REQUEST_LIMIT, next.run(request)).await.unwrap_or_else(too_slow),
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
