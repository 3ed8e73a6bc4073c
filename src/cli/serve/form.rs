//! What a browser sent: the fields of a form or a query, and any files.

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Multipart, Query, Request};
use axum::http::{Method, StatusCode};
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

    /// The items of a field, which semicolons part.
    pub fn list(&self, name: &str) -> Vec<String> {
        let items = self.get(name).unwrap_or_default().split(';').map(str::trim);
        items.filter(|item| !item.is_empty()).map(str::to_owned).collect()
    }

    pub fn uploads(&self, field: &str) -> impl Iterator<Item = &Upload> {
        self.files.iter().filter(move |upload| upload.field == field)
    }

    pub const TABLE_OPTIONS: [&str; 5] = ["sheet", "header_row", "encoding", "decimal_mark", "ignore"];

    pub fn table_options(&self) -> acquis::TableOptions {
        let text = |name: &str| self.get(name).map(|value| value.trim().to_owned());
        let mut options = acquis::TableOptions::default();
        (options.sheet, options.encoding, options.decimal_mark) =
            (text("sheet"), text("encoding"), text("decimal_mark"));
        // A form with any other row is refused as it is read.
        options.header_row = text("header_row").and_then(|row| row.parse().ok());
        options.ignore = self.list("ignore");
        options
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
        // The field itself takes only digits, so a browser never sends this.
        if form.get("header_row").is_some_and(|row| row.trim().parse::<usize>().is_err()) {
            let words = "The row of the columns' names must be a whole number, or be left empty.";
            return Err((StatusCode::UNPROCESSABLE_ENTITY, words).into_response());
        }
        Ok(form)
    }
}
