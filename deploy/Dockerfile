# Untested. Build from the repository's root: docker build -f deploy/Dockerfile -t cap-feed .
FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked -p cap-feed

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 cap-feed \
    && install -d -o cap-feed -m 700 /data
COPY --from=build /src/target/release/cap-feed /usr/local/bin/
USER cap-feed
ENV CAP_FEED_DATA_DIR=/data CAP_FEED_LISTEN=0.0.0.0:8080
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["cap-feed"]
CMD ["serve"]
