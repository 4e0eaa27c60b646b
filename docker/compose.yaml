# The live map on PostGIS, Redis and an S3 bucket. No two containers share a disk.
# Copy example.env to .env, fill it in, then: docker compose up --build --detach
name: rimecast

x-rimecast: &rimecast
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    DATABASE_URL: postgres://rimecast:${POSTGRES_PASSWORD:?set it in .env}@database/rimecast
    CELERY_BROKER_URL: redis://broker/0
    RIMECAST_STORE_URL: ${RIMECAST_STORE_URL:?set it in .env}
    RIMECAST_SECRET_KEY: ${RIMECAST_SECRET_KEY:?set it in .env}
    RIMECAST_LIVE: "true"
  depends_on:
    database: { condition: service_healthy }
    broker: { condition: service_healthy }

services:
  web:
    <<: *rimecast
    command: [rimecast, service, web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
      start_period: 60s

  scenes:
    <<: *rimecast
    command: [rimecast, service, scenes]
    deploy: { replicas: 2 }
    stop_grace_period: 60s

  chores:
    <<: *rimecast
    command: [rimecast, service, chores]

  scheduler:
    <<: *rimecast
    command: [rimecast, service, scheduler]

  database:
    build:
      context: .
      dockerfile: postgis.Dockerfile
    restart: unless-stopped
    environment:
      POSTGRES_USER: rimecast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the image answers on its socket while it is still setting itself up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, rimecast]
      interval: 5s
      start_period: 60s

  broker:
    image: redis:7-alpine
    restart: unless-stopped
    # The database records what is owed, so Redis needs no disk.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
