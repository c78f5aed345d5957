# One node with its Postgres, on this machine's loopback. docs/deployment.md says what goes in .env.
name: waymeet

services:
  waymeet:
    build: .
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy
    env_file: .env
    environment:
      WAYMEET_MASTER_KEY: ${WAYMEET_MASTER_KEY:?set it in .env to 32 random bytes in Base64}
      WAYMEET_DATABASE_URL: postgres://waymeet:${POSTGRES_PASSWORD}@postgres/waymeet
      WAYMEET_PUBLIC_URL: ${WAYMEET_PUBLIC_URL:-http://localhost:8080}
      WAYMEET_MQTT_LISTEN: 0.0.0.0:1883
      # The container listens on all of its addresses, but the ports are published on loopback only.
      WAYMEET_ALLOW_CLEARTEXT: "true"
    ports:
      - 127.0.0.1:8080:8080
      - 127.0.0.1:1883:1883
    volumes:
      - data:/var/lib/waymeet
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s

  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: waymeet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env to random letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 256mb
    healthcheck:
      # Over TCP, because the server that sets up a new cluster answers on its Unix socket too.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=waymeet]
      interval: 2s
      retries: 30

volumes:
  data:
  postgres:
