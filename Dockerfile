# syntax=docker/dockerfile:1
FROM node:22-bookworm-slim AS node

FROM rust:1.95-bookworm AS build
# The server's build script builds the web app.
COPY --from=node /usr/local/bin/node /usr/local/bin/
COPY --from=node /usr/local/lib/node_modules/npm /usr/local/lib/node_modules/npm
RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry \
    --mount=type=cache,target=/src/target,sharing=locked \
    cargo build --locked --release --package waymeet \
    && install -D target/release/waymeet /out/waymeet \
    && mkdir /out/data

# The C library and root certificates: no shell, and no Postgres.
FROM gcr.io/distroless/cc-debian12:nonroot
COPY --from=build /out/waymeet /usr/local/bin/waymeet
COPY --from=build --chown=65532:65532 /out/data /var/lib/waymeet
# A waymeet.toml mounted here is read.
WORKDIR /etc/waymeet
ENV WAYMEET_DATA_DIR=/var/lib/waymeet \
    WAYMEET_LISTEN=0.0.0.0:8080
# By number, so that Kubernetes can tell that it is not root.
USER 65532:65532
EXPOSE 8080 1883
ENTRYPOINT ["waymeet"]
CMD ["serve"]
