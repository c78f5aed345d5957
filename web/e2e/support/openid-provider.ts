import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { type Answer, type Asked, serveOnLoopback } from "./loopback";

const CLIENT = { id: "waymeet", secret: "campus-secret" };
const TOKEN_LIFE_S = 600;
const SIGN_IN_PAGE = `<!doctype html><title>Campus</title><form method="post">
  <label>Campus name <input name="name"></label>
  <label>Campus email <input name="email"></label>
  <button>Allow</button> <button name="deny" value="yes">Deny</button>
</form>`;

const keys = generateKeyPairSync("rsa", { modulusLength: 2048 });
const grants = new Map<string, { request: URLSearchParams; person: object }>();
const peopleByToken = new Map<string, object>();

/** An OpenID provider with the code flow and PKCE, where anyone can be anyone. */
export async function startProvider() {
  const provider = await serveOnLoopback((asked) => ROUTES[asked.url.pathname]?.(asked) ?? { status: 404 });
  const settings = `[[openid]]
name = "campus"
label = "Campus"
issuer = "${provider.url}"
client_id = "${CLIENT.id}"
client_secret = "${CLIENT.secret}"`;
  return { ...provider, settings };
}

const ROUTES: Record<string, (asked: Asked) => Answer> = {
  "/.well-known/openid-configuration": ({ url: { origin } }) => ({
    json: {
      issuer: origin,
      authorization_endpoint: `${origin}/authorize`,
      token_endpoint: `${origin}/token`,
      userinfo_endpoint: `${origin}/userinfo`,
      jwks_uri: `${origin}/jwks`,
      response_types_supported: ["code"],
      subject_types_supported: ["public"],
      id_token_signing_alg_values_supported: ["RS256"],
    },
  }),
  "/jwks": () => ({
    json: { keys: [{ ...keys.publicKey.export({ format: "jwk" }), kid: "1", use: "sig" }] },
  }),
  "/userinfo": ({ headers }) => ({ json: peopleByToken.get(headers.authorization ?? "") }),
  "/authorize": authorize,
  "/token": exchangeCode,
};

function authorize({ url: { searchParams: request }, form }: Asked): Answer {
  if (!form.has("name")) return { html: SIGN_IN_PAGE };
  const [code, name, email] = [randomUUID(), form.get("name"), form.get("email")];
  const person = { sub: name, preferred_username: name, ...(email && { email, email_verified: true }) };
  grants.set(code, { request, person });
  const query = new URLSearchParams(form.has("deny") ? { error: "access_denied" } : { code });
  query.set("state", request.get("state") ?? "");
  return { status: 303, location: `${request.get("redirect_uri")}?${query}` };
}

function exchangeCode({ url, headers, form }: Asked): Answer {
  const code = form.get("code") ?? "";
  const grant = grants.get(code);
  grants.delete(code);
  const challenge = createHash("sha256")
    .update(form.get("code_verifier") ?? "")
    .digest("base64url");
  const isClient = headers.authorization === `Basic ${btoa(`${CLIENT.id}:${CLIENT.secret}`)}`;
  if (!isClient || !grant || grant.request.get("code_challenge") !== challenge) {
    return { status: 400, json: { error: "invalid_grant" } };
  }
  const iat = Math.floor(Date.now() / 1000);
  const claims = {
    iss: url.origin,
    aud: CLIENT.id,
    iat,
    exp: iat + TOKEN_LIFE_S,
    nonce: grant.request.get("nonce"),
  };
  const access_token = randomUUID();
  peopleByToken.set(`Bearer ${access_token}`, grant.person);
  return {
    json: { access_token, token_type: "Bearer", id_token: signedToken({ ...claims, ...grant.person }) },
  };
}

function signedToken(claims: object): string {
  const parts = [{ alg: "RS256", kid: "1" }, claims].map((part) =>
    Buffer.from(JSON.stringify(part)).toString("base64url"),
  );
  const signature = sign("sha256", Buffer.from(parts.join(".")), keys.privateKey);
  return [...parts, signature.toString("base64url")].join(".");
}
