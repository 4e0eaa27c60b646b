# postgis/postgis is published for amd64 only. PostgreSQL's own image and packages have arm64 too.
FROM postgres:15-bookworm
RUN apt-get update \
    && apt-get install --yes --no-install-recommends postgresql-15-postgis-3 \
    && rm -rf /var/lib/apt/lists/*
