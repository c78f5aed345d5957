//! An HTTP server on its own thread, answering from one piece of state.

use std::collections::HashMap;
use std::net::TcpListener;
use std::sync::Arc;
use std::thread::JoinHandle;

use actix_web::http::StatusCode;
use actix_web::web::{self, Bytes};
use actix_web::{App, HttpRequest, HttpResponse, HttpResponseBuilder, HttpServer, rt};
use data_encoding::BASE64;
use parking_lot::{Mutex, MutexGuard};
use tokio::sync::oneshot;
use url::form_urlencoded;

pub type Fields = HashMap<String, String>;

pub trait Service: Send + 'static {
    fn answer(&mut self, request: &Request) -> HttpResponse;
}

pub struct Loopback<S> {
    origin: String,
    service: Arc<Mutex<S>>,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl<S: Service> Loopback<S> {
    /// `service` is given the origin at which it will be found.
    pub async fn start(service: impl FnOnce(&str) -> S) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").expect("loopback has a free port");
        let origin = format!("http://{}", listener.local_addr().expect("the listener is bound"));
        let service = Arc::new(Mutex::new(service(&origin)));
        let (stop, stopped) = oneshot::channel();
        let (ready, listening) = oneshot::channel();
        let shared = service.clone();
        let thread =
            std::thread::spawn(|| rt::System::new().block_on(serve(listener, shared, ready, stopped)));
        listening.await.expect("the stand-in starts");
        Self { origin, service, running: Some((stop, thread)) }
    }

    pub fn origin(&self) -> String {
        self.origin.clone()
    }

    pub fn service(&self) -> MutexGuard<'_, S> {
        self.service.lock()
    }
}

impl<S> Drop for Loopback<S> {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

async fn serve(
    listener: TcpListener,
    service: Arc<Mutex<impl Service>>,
    ready: oneshot::Sender<()>,
    stopped: oneshot::Receiver<()>,
) {
    let app = move || {
        let service = service.clone();
        App::new().default_service(web::to(move |head: HttpRequest, body: Bytes| {
            std::future::ready(service.lock().answer(&Request { head, body }))
        }))
    };
    // Without keep-alive, no connection outlives the stand-in or is closed under a client's feet.
    let server = HttpServer::new(app).workers(1).disable_signals().keep_alive(None);
    let server = server.listen(listener).expect("the listener is usable").run();
    let handle = server.handle();
    let running = rt::spawn(server);
    let _ = ready.send(());
    let _ = stopped.await;
    handle.stop(false).await;
    let _ = running.await;
}

pub struct Request {
    pub head: HttpRequest,
    pub body: Bytes,
}

impl Request {
    pub fn route(&self) -> (&str, &str) {
        (self.head.method().as_str(), self.head.path())
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.headers().get(name)?.to_str().ok()
    }

    pub fn basic_auth(&self) -> Option<(String, String)> {
        let encoded = self.header("authorization")?.strip_prefix("Basic ")?;
        let decoded = String::from_utf8(BASE64.decode(encoded.as_bytes()).ok()?).ok()?;
        decoded.split_once(':').map(|(user, password)| (user.to_owned(), password.to_owned()))
    }

    /// Empty unless the body is declared to be a form.
    pub fn form(&self) -> Fields {
        match self.header("content-type") {
            Some("application/x-www-form-urlencoded") => fields(&self.body),
            _ => Fields::new(),
        }
    }
}

pub fn fields(encoded: &[u8]) -> Fields {
    form_urlencoded::parse(encoded).into_owned().collect()
}

pub fn field<'a>(fields: &'a Fields, name: &str) -> &'a str {
    fields.get(name).map_or("", String::as_str)
}

pub fn status(code: u16) -> HttpResponseBuilder {
    HttpResponse::build(StatusCode::from_u16(code).expect("a valid HTTP status"))
}
