//! The parts of the OpenAPI document that all routes share.

use utoipa::{
    OpenApi as _,
    openapi::{
        ContentBuilder, Header, ObjectBuilder, OpenApi, Ref, RefOr, ResponseBuilder, Type,
        path::{Operation, ParameterBuilder, ParameterIn},
        security::{Http, HttpAuthScheme, SecurityScheme},
    },
};

use super::{
    extract::{IDEMPOTENCY_HEADER, MIN_POSITION_HEADER},
    reply::{POSITION_HEADER, Problem},
};
use crate::wire::account::Overview;

#[derive(utoipa::OpenApi)]
#[openapi(
    info(title = "Waymeet", description = "Times are RFC 3339, units are in the names, and errors are RFC 9457 problem documents."),
    components(schemas(Problem, Overview)),
    security(("token" = []))
)]
struct Shared;

pub fn complete(routes: OpenApi) -> OpenApi {
    let mut document = Shared::openapi().merge_from(routes);
    document.info.license = None;
    let components = document.components.get_or_insert_default();
    components.add_security_scheme("token", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    components.add_security_scheme("device", SecurityScheme::Http(Http::new(HttpAuthScheme::Basic)));
    for (path, item) in &mut document.paths.paths {
        let writes = [&mut item.post, &mut item.put, &mut item.patch, &mut item.delete]
            .map(|operation| (operation, true));
        for (operation, is_write) in writes.into_iter().chain([(&mut item.get, false)]) {
            let Some(operation) = operation else { continue };
            add_problem(operation);
            if path.starts_with("/api/") {
                add_headers(operation, is_write);
            }
        }
    }
    document
}

fn add_problem(operation: &mut Operation) {
    let content = ContentBuilder::new().schema(Some(Ref::from_schema_name("Problem"))).build();
    let response = ResponseBuilder::new().description("Refused").content("application/problem+json", content);
    operation.responses.responses.insert("default".into(), response.into());
}

fn add_headers(operation: &mut Operation, is_write: bool) {
    let of_type = |kind| ObjectBuilder::new().schema_type(kind);
    let (name, kind, description) = match is_write {
        true => (IDEMPOTENCY_HEADER, Type::String, "Makes a retry count once, for seven days."),
        false => (MIN_POSITION_HEADER, Type::Integer, "Shows every write up to this position, on any node."),
    };
    let parameter =
        ParameterBuilder::new().name(name).parameter_in(ParameterIn::Header).description(Some(description));
    operation.parameters.get_or_insert_default().push(parameter.schema(Some(of_type(kind))).build().into());
    for (status, response) in &mut operation.responses.responses {
        if let (true, RefOr::T(response)) = (is_write && status.starts_with('2'), response) {
            response.headers.insert(POSITION_HEADER.into(), Header::new(of_type(Type::Integer)).into());
        }
    }
}
