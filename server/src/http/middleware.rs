//! What happens to every request.

use std::time::Instant;

use actix_web::{
    Error,
    body::MessageBody,
    dev::{ServiceRequest, ServiceResponse},
    http::header,
    middleware::{DefaultHeaders, Next},
    web,
};

use crate::{app::App, failure::Failure};

pub fn security_headers(app: &App) -> DefaultHeaders {
    let config = &app.config;
    let map_urls = config.map_style_url.iter().chain(&config.map_origins);
    let map: String = map_urls.map(|url| format!(" {}", url.origin().ascii_serialization())).collect();
    let policy = format!(
        "default-src 'self'; script-src 'self'; style-src 'self'; worker-src 'self' blob:; \
         img-src 'self' data: blob:{map}; connect-src 'self'{map}; \
         object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    );
    let headers = DefaultHeaders::new()
        .add((header::CONTENT_SECURITY_POLICY, policy))
        .add((header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        // An invitation link holds a PIN.
        .add((header::REFERRER_POLICY, "strict-origin"))
        .add((header::X_FRAME_OPTIONS, "DENY"))
        .add((header::CROSS_ORIGIN_OPENER_POLICY, "same-origin"))
        .add((header::CROSS_ORIGIN_RESOURCE_POLICY, "same-origin"))
        .add((header::PERMISSIONS_POLICY, "geolocation=(self), camera=(), microphone=()"))
        .add((header::CACHE_CONTROL, "no-store"));
    if app.origin.starts_with("https:") {
        headers.add((header::STRICT_TRANSPORT_SECURITY, "max-age=31536000"))
    } else {
        headers
    }
}

/// Records the route's pattern and never the URL, which can hold a position or a device's password.
pub async fn measure(
    app: web::Data<App>,
    request: ServiceRequest,
    next: Next<impl MessageBody>,
) -> Result<ServiceResponse<impl MessageBody>, Error> {
    let started = Instant::now();
    let response = next.call(request).await?;
    let (status, pattern) = (response.status(), response.request().match_pattern());
    let (method, route) = (response.request().method().as_str(), pattern.as_deref().unwrap_or("other"));
    // A client can invent methods, and each would be a new series.
    let method = if ["GET", "POST", "PUT", "PATCH", "DELETE"].contains(&method) { method } else { "other" };
    let seconds = started.elapsed().as_secs_f64();
    app.metrics.http_seconds.with_label_values(&[method, route, status.as_str()]).observe(seconds);
    if let Some(failure) = response.response().error().and_then(Error::as_error::<Failure>) {
        app.metrics.count_if_shed(failure);
    }
    tracing::debug!(method, route, status = status.as_u16(), seconds, "request");
    Ok(response)
}
