use serde_json::{Value, json};
use waymeet_feeds::oidc::{Identity, OidcError, Provider};
use waymeet_standins::OpenIdProvider;

use crate::{scripted, sendable};

const REDIRECT: &str = "https://waymeet.example.org/callback";

fn client(issuer: &str, secret: Option<&str>) -> Provider {
    Provider::new(issuer, OpenIdProvider::CLIENT_ID, secret, REDIRECT).unwrap()
}

async fn connected() -> (OpenIdProvider, Provider) {
    let standin = OpenIdProvider::start().await;
    let provider = client(&standin.issuer(), Some(OpenIdProvider::CLIENT_SECRET));
    (standin, provider)
}

async fn sign_in(
    standin: &OpenIdProvider,
    provider: &Provider,
    claims: Value,
) -> Result<Identity, OidcError> {
    let (url, flow) = sendable(provider.start()).await?;
    let flow = serde_json::from_value(json!(flow)).unwrap();
    let (code, state) = standin.approve(&url, claims);
    sendable(provider.finish(flow, &code, &state)).await
}

fn rejected<T>(problem: &str) -> Result<T, OidcError> {
    Err(OidcError::Rejected(problem.to_owned()))
}

fn unavailable<T>(problem: &str) -> Result<T, OidcError> {
    Err(OidcError::Unavailable(problem.to_owned()))
}

#[tokio::test]
async fn people_sign_in_with_one_discovery_between_them() {
    let (standin, provider) = connected().await;
    let claims = json!({
        "sub": "42", "email": "ada@example.org", "email_verified": true,
        "given_name": "Ada", "family_name": "Byron", "preferred_username": "ada",
    });
    let expected = Identity {
        issuer: standin.issuer(),
        subject: "42".into(),
        email: Some("ada@example.org".into()),
        email_verified: true,
        given_name: Some("Ada".into()),
        family_name: Some("Byron".into()),
        preferred_username: Some("ada".into()),
    };
    assert_eq!(sign_in(&standin, &provider, claims).await, Ok(expected));
    sign_in(&standin, &provider, json!({"email": "ben@example.org"})).await.unwrap();
    assert_eq!(standin.requests(), ["/.well-known/openid-configuration", "/jwks", "/token", "/token"]);
}

#[tokio::test]
async fn an_address_is_verified_only_by_the_source_that_gave_it() {
    let (standin, provider) = connected().await;
    let ada = "ada@example.org";
    for (claims, email, verified) in [
        (json!({"email": ada}), Some(ada), false),
        (json!({"email": ada, "email_verified": "true"}), Some(ada), true),
        (json!({"email": ada, "email_verified": "false"}), Some(ada), false),
        (json!({"email": "", "email_verified": true}), None, false),
        (json!({"userinfo": {"email": ada, "email_verified": true}}), Some(ada), true),
        (
            json!({"email_verified": true, "userinfo": {"email": ada, "email_verified": null}}),
            Some(ada),
            false,
        ),
    ] {
        let identity = sign_in(&standin, &provider, claims.clone()).await.unwrap();
        assert_eq!((identity.email.as_deref(), identity.email_verified), (email, verified), "{claims}");
    }
}

#[tokio::test]
async fn a_token_with_a_wrong_claim_is_rejected() {
    let (standin, provider) = connected().await;
    for (claims, problem) in [
        (json!({"iss": "https://example.org"}), "the token is from another issuer"),
        (json!({"aud": "other"}), "the token is for another audience"),
        (json!({"aud": [OpenIdProvider::CLIENT_ID, "other"]}), "the token is for another audience"),
        (json!({"azp": "other"}), "the token was issued to another client"),
        (json!({"exp": 1}), "the token has expired"),
        (json!({"nonce": "other"}), "the token's nonce belongs to another sign-in"),
        (json!({"nonce": null}), "the token's nonce belongs to another sign-in"),
        (json!({"sub": ""}), "the token has no subject"),
        (json!({"userinfo": {"sub": "other"}}), "userinfo describes another subject"),
    ] {
        assert_eq!(sign_in(&standin, &provider, claims).await, rejected(problem));
    }
}

#[tokio::test]
async fn a_rotated_key_is_fetched_and_an_unknown_one_rejected() {
    let (standin, provider) = connected().await;
    standin.sign_next_with_unknown_key();
    let forged = sign_in(&standin, &provider, json!({})).await;
    assert_eq!(forged, rejected("the token's signature is not the provider's"));

    standin.rotate_key();
    assert_eq!(sign_in(&standin, &provider, json!({"sub": "42"})).await.unwrap().subject, "42");
}

#[tokio::test]
async fn a_code_works_once_and_only_in_its_own_flow() {
    let (standin, provider) = connected().await;
    let (url, flow) = provider.start().await.unwrap();
    let (code, state) = standin.approve(&url, json!({}));
    for wrong_state in ["", "other"] {
        let outcome = provider.finish(flow.clone(), &code, wrong_state).await;
        assert_eq!(outcome, rejected("the state belongs to another sign-in"));
    }
    provider.finish(flow.clone(), &code, &state).await.unwrap();
    assert_eq!(provider.finish(flow.clone(), &code, &state).await, rejected("the provider refused the code"));

    let (other_url, _) = provider.start().await.unwrap();
    let (other_code, _) = standin.approve(&other_url, json!({}));
    assert_eq!(provider.finish(flow, &other_code, &state).await, rejected("the provider refused the code"));
}

#[tokio::test]
async fn a_browser_is_sent_back_with_a_code_or_a_refusal() {
    let (standin, provider) = connected().await;
    let (url, flow) = provider.start().await.unwrap();
    let browser =
        reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap();
    let visit = async || {
        let response = browser.get(&url).send().await.unwrap();
        let back: url::Url = response.headers()["location"].to_str().unwrap().parse().unwrap();
        assert!(back.as_str().starts_with(REDIRECT));
        back.query_pairs().into_owned().collect::<std::collections::HashMap<_, _>>()
    };
    assert_eq!(visit().await["error"], "access_denied");

    standin.sign_in_as(json!({"sub": "42"}));
    let query = visit().await;
    assert_eq!(provider.finish(flow, &query["code"], &query["state"]).await.unwrap().subject, "42");
}

#[tokio::test]
async fn an_outage_or_a_wrong_setting_is_not_the_persons_fault() {
    let (standin, provider) = connected().await;
    standin.fail_next(404);
    assert_eq!(
        sign_in(&standin, &provider, json!({})).await,
        unavailable("discovery: answered 404 Not Found")
    );
    provider.start().await.unwrap();
    standin.fail_next(503);
    let outage = unavailable("token endpoint: answered 503 Service Unavailable");
    assert_eq!(sign_in(&standin, &provider, json!({})).await, outage);

    for secret in [Some("wrong"), None] {
        let outcome = sign_in(&standin, &client(&standin.issuer(), secret), json!({})).await;
        assert_eq!(outcome, unavailable("it refuses our client ID or secret"));
    }
    let with_slash = client(&format!("{}/", standin.issuer()), None).start().await.map(drop);
    assert!(with_slash.unwrap_err().to_string().contains("it names another issuer"));
}

#[tokio::test]
async fn a_hostile_discovery_document_is_refused() {
    let start = async |issuer: String| client(&issuer, None).start().await.map(drop);
    let huge = scripted::website(|_| " ".repeat(2 << 20)).await;
    assert_eq!(start(huge).await, unavailable("discovery: the reply is larger than 1048576 bytes"));
    let garbled = scripted::website(|_| "[".to_owned()).await;
    assert_eq!(start(garbled).await, unavailable("discovery: the reply is malformed"));
    let scripting = scripted::website(|origin| {
        let document = json!({
            "issuer": origin, "jwks_uri": origin, "keys": [], "authorization_endpoint": "javascript:alert(1)",
            "response_types_supported": [], "subject_types_supported": [],
            "id_token_signing_alg_values_supported": [],
        });
        document.to_string()
    });
    assert_eq!(start(scripting.await).await, unavailable("its authorization endpoint is not https"));
}

#[test]
fn the_issuer_is_https_or_on_loopback() {
    let accepts = |issuer| Provider::new(issuer, "id", None, REDIRECT).is_ok();
    for issuer in ["https://example.org/realms/campus", "http://localhost:8080", "http://[::1]:8080"] {
        assert!(accepts(issuer), "{issuer}");
    }
    for issuer in ["", "example.org", "http://example.org", "http://10.0.0.1", "https://example.org?a=b"] {
        assert!(!accepts(issuer), "{issuer}");
    }
    assert!(Provider::new("https://example.org", "", None, REDIRECT).is_err());
    assert!(Provider::new("https://example.org", "id", None, "/callback").is_err());
}
