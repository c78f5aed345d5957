//! Our HTTP client, in the shape that openidconnect asks for.

use std::pin::Pin;

use openidconnect::{AsyncHttpClient, HttpRequest, HttpResponse};
use reqwest::Request;

use crate::FetchError;
use crate::transport::{Transport, is_confidential, is_worth_a_retry};

const MAX_REPLY_BYTES: usize = 1024 * 1024;

pub(super) struct Web(Transport);

impl Web {
    pub fn new() -> Self {
        Self(Transport::configured())
    }

    async fn fetch(&self, request: HttpRequest) -> Result<HttpResponse, FetchError> {
        let request = Request::try_from(request)
            .ok()
            .filter(|request| is_confidential(request.url()))
            .ok_or(FetchError::Forbidden("of every endpoint must be https"))?;
        let reply = self.0.send(request).await?;
        // An outage is no verdict on the sign-in, whatever its body says.
        if is_worth_a_retry(reply.status()) {
            return Err(FetchError::Unreachable(format!("answered {}", reply.status())));
        }
        let mut response = HttpResponse::default();
        *response.status_mut() = reply.status();
        *response.headers_mut() = reply.headers().clone();
        *response.body_mut() = reply.body(MAX_REPLY_BYTES).await?;
        Ok(response)
    }
}

impl<'c> AsyncHttpClient<'c> for Web {
    type Error = FetchError;
    type Future = Pin<Box<dyn Future<Output = Result<HttpResponse, FetchError>> + Send + 'c>>;

    fn call(&'c self, request: HttpRequest) -> Self::Future {
        Box::pin(self.fetch(request))
    }
}
