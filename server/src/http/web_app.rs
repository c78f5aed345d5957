//! The web app, built into the binary. It answers whatever no route does.

use actix_web::{
    HttpMessage, HttpRequest, HttpResponse,
    http::{
        Method,
        header::{self, Encoding},
    },
};
use include_dir::{Dir, include_dir};
use waymeet_domain::Refusal;

use crate::failure::Failure;

static FILES: Dir<'_> = include_dir!("$OUT_DIR/web/dist");

pub async fn serve(request: HttpRequest) -> Result<HttpResponse, Failure> {
    if request.resource_map().has_resource(request.path()) {
        return Err(Failure::MethodNotAllowed);
    }
    let path = request.path().trim_start_matches('/');
    // The app has routes of its own, such as /join/123456. A missing file or API route is not one.
    let is_page = !path.starts_with("api/") && !path.contains('.');
    let path = if is_page { "index.html" } else { path };
    let readable = matches!(*request.method(), Method::GET | Method::HEAD);
    let file = FILES.get_file(path).filter(|_| readable).ok_or(Refusal::NotFound("route"))?;

    let mut response = HttpResponse::Ok();
    // Files under assets/ have their hash in their name.
    let caching =
        if path.starts_with("assets/") { "public, max-age=31536000, immutable" } else { "no-cache" };
    response.insert_header((header::CACHE_CONTROL, caching)).insert_header((header::VARY, "Accept-Encoding"));
    response.content_type(mime_guess::from_path(path).first_or_octet_stream().as_ref());
    let accepted = request.get_header::<header::AcceptEncoding>();
    let encoding =
        accepted.and_then(|accepted| accepted.negotiate([Encoding::gzip(), Encoding::identity()].iter()));
    Ok(match FILES.get_file(format!("{path}.gz")).filter(|_| encoding == Some(Encoding::gzip())) {
        Some(compressed) => {
            response.insert_header((header::CONTENT_ENCODING, "gzip")).body(compressed.contents())
        }
        None => response.body(file.contents()),
    })
}
