# Build from the repository's root: docker build -f docker/Dockerfile .
FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/rimecast
COPY requirements.txt /source/
RUN /opt/rimecast/bin/pip install --no-cache-dir --requirement /source/requirements.txt
COPY pyproject.toml LICENSE NOTICE /source/
COPY processing /source/processing
COPY webapp /source/webapp
COPY frontend /source/frontend
# --build-arg EXTRAS="[satpy]" adds the other imagers.
ARG EXTRAS=""
RUN /opt/rimecast/bin/pip install --no-cache-dir --constraint /source/requirements.txt "/source${EXTRAS}"

FROM python:3.11-slim-bookworm
# rasterio's wheel expects expat, which the slim image lacks.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libexpat1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home --home-dir /var/lib/rimecast rimecast
COPY --from=build /opt/rimecast /opt/rimecast
ENV PATH=/opt/rimecast/bin:$PATH \
    RIMECAST_HOME=/var/lib/rimecast \
    NUMBA_CACHE_DIR=/var/lib/rimecast/kernels
USER 10001
WORKDIR /var/lib/rimecast
EXPOSE 8000
CMD ["rimecast", "up", "--host", "0.0.0.0"]
