//! What a browser sent: the fields of a form or a query, and any files.

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Multipart, Query, Request};
use axum::http::Method;
use axum::response::{IntoResponse, Response};

#[derive(Clone, Default)]
pub struct Form {
    pub path: String,
    pub fields: Vec<(String, String)>,
    pub files: Vec<Upload>,
}

#[derive(Clone)]
pub struct Upload {
    pub field: String,
    pub name: String,
    pub bytes: Bytes,
}

impl Form {
    /// A field's value, unless it is empty.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.fields
            .iter()
            .rev()
            .find(|(own, _)| own == name)
            .map(|(_, value)| value.as_str())
            .filter(|value| !value.trim().is_empty())
    }

    pub fn all(&self, name: &str) -> Vec<String> {
        self.fields
            .iter()
            .filter(|(own, value)| own == name && !value.is_empty())
            .map(|(_, value)| value.clone())
            .collect()
    }

    /// The fields that begin with a prefix and are not empty, without the prefix.
    pub fn group(&self, prefix: &str) -> Vec<(String, String)> {
        let filled = self.fields.iter().filter(|(_, value)| !value.trim().is_empty());
        filled
            .filter_map(|(name, value)| Some((name.strip_prefix(prefix)?.to_owned(), value.clone())))
            .collect()
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.fields.retain(|(own, _)| own != name);
        self.fields.push((name.to_owned(), value.to_owned()));
    }

    /// The fields by name, for a template to show them again.
    pub fn values(&self) -> serde_json::Value {
        self.fields.iter().cloned().collect()
    }

    /// A case with this form's settings, but without its inputs.
    pub fn settings(&self, names: &[&str]) -> acquis::Case {
        use acquis::Case;
        type Setter = fn(Case, &str) -> Case;
        let setters: [(&str, Setter); 9] = [
            ("title", Case::title),
            ("procedure", Case::procedure),
            ("date", Case::date),
            ("date_order", Case::date_order),
            ("fuel", Case::fuel),
            ("under", Case::under),
            ("as_known_on", Case::as_known_on),
            ("purpose", Case::purpose),
            ("reading", Case::reading),
        ];
        let given = setters
            .into_iter()
            .filter(|(name, _)| names.contains(name))
            .filter_map(|(name, setter)| Some((setter, self.get(name)?)));
        given.fold(Case::new(), |case, (setter, value)| setter(case, value))
    }
}

impl<S: Send + Sync> FromRequest<S> for Form {
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let (mut parts, body) = request.into_parts();
        let Query(fields) =
            Query::from_request_parts(&mut parts, state).await.map_err(IntoResponse::into_response)?;
        let mut form = Self { path: parts.uri.path().to_owned(), fields, files: Vec::new() };
        if parts.method != Method::POST {
            return Ok(form);
        }
        let mut parts = Multipart::from_request(Request::from_parts(parts, body), state)
            .await
            .map_err(IntoResponse::into_response)?;
        let refused = |error: axum::extract::multipart::MultipartError| {
            (error.status(), "The form is too large, or was cut short. Use the command line for large files.")
                .into_response()
        };
        while let Some(part) = parts.next_field().await.map_err(refused)? {
            let (field, file) =
                (part.name().unwrap_or_default().to_owned(), part.file_name().map(str::to_owned));
            let bytes = part.bytes().await.map_err(refused)?;
            match file {
                Some(name) if name.is_empty() => {}
                Some(name) => form.files.push(Upload { field, name, bytes }),
                None => form.fields.push((field, String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))),
            }
        }
        Ok(form)
    }
}
