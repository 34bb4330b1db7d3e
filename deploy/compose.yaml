# Untested. The server on PostgreSQL, and with `--profile seismic` the generator.
# Set CAP_FEED_API_KEY and POSTGRES_PASSWORD, and CAP_FEED_SOURCE for the generator.
name: cap-feed

x-cap-feed: &cap-feed
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: cap_feed
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cap_feed]
      interval: 5s

  server:
    <<: *cap-feed
    depends_on:
      database:
        condition: service_healthy
    environment:
      CAP_FEED_API_KEY: ${CAP_FEED_API_KEY:?choose an API key}
      CAP_FEED_CONFIG: /etc/cap-feed/config.toml
      CAP_FEED_DATABASE: postgres://cap_feed@database/cap_feed
      PGPASSWORD: ${POSTGRES_PASSWORD}
    configs:
      - source: settings
        target: /etc/cap-feed/config.toml
    ports:
      - 127.0.0.1:8080:8080
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/healthz"]
      interval: 10s

  generator:
    <<: *cap-feed
    profiles: [seismic]
    command: generate --api http://server:8080
    environment:
      CAP_FEED_API_KEY: ${CAP_FEED_API_KEY}
      CAP_FEED_SOURCE: ${CAP_FEED_SOURCE:-}
      CAP_FEED_MONITOR: 127.0.0.1:8081
    volumes:
      - outbox:/data
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8081/healthz"]
      interval: 10s

configs:
  settings:
    # Seismic alerts are tests until [issuer] is set: see sasmex.toml.
    content: |
      version = 1
      feed.public_url = "http://127.0.0.1:8080"

volumes:
  database:
  outbox:
