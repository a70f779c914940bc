# docker compose up --build
# Settings go in a file named .env beside this one; see docs/operations.md.
name: gridcommit

x-gridcommit: &gridcommit
  build: .
  init: true
  restart: unless-stopped
  environment: &environment
    # The password is kept out of the URL, so it may hold any character.
    GRIDCOMMIT_DATABASE_URL: ${GRIDCOMMIT_DATABASE_URL:-postgresql://gridcommit@postgres:5432/gridcommit}
    PGPASSWORD: ${POSTGRES_PASSWORD:-gridcommit}
    GRIDCOMMIT_BROKER_URL: ${GRIDCOMMIT_BROKER_URL:-redis://redis:6379/0}
    GRIDCOMMIT_LOG_LEVEL: ${GRIDCOMMIT_LOG_LEVEL:-}
    GRIDCOMMIT_LOG_FORMAT: ${GRIDCOMMIT_LOG_FORMAT:-}
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: gridcommit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-gridcommit}
      POSTGRES_DB: gridcommit
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that the image runs during first set-up listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gridcommit]
      interval: 2s
      timeout: 3s
      retries: 30

  redis:
    image: redis:7
    # It saves nothing: whatever it loses is published again from Postgres.
    command: [redis-server, --save, ""]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      timeout: 3s
      retries: 30

  migrate:
    <<: *gridcommit
    command: [migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *gridcommit
    command: [api, --host, 0.0.0.0]
    environment:
      <<: *environment
      GRIDCOMMIT_API_KEYS: ${GRIDCOMMIT_API_KEYS:-}
      GRIDCOMMIT_ALLOWED_HOSTS: ${GRIDCOMMIT_ALLOWED_HOSTS:-api}
      GRIDCOMMIT_PATH_PREFIX: ${GRIDCOMMIT_PATH_PREFIX:-}
      GRIDCOMMIT_MAX_REQUEST_BYTES: ${GRIDCOMMIT_MAX_REQUEST_BYTES:-}
      GRIDCOMMIT_MAX_UNITS: ${GRIDCOMMIT_MAX_UNITS:-}
      GRIDCOMMIT_MAX_PERIODS: ${GRIDCOMMIT_MAX_PERIODS:-}
      GRIDCOMMIT_MAX_UNIT_PERIODS: ${GRIDCOMMIT_MAX_UNIT_PERIODS:-}
      GRIDCOMMIT_MAX_BUSES: ${GRIDCOMMIT_MAX_BUSES:-}
      GRIDCOMMIT_MAX_LINES: ${GRIDCOMMIT_MAX_LINES:-}
      GRIDCOMMIT_MAX_BUS_PERIODS: ${GRIDCOMMIT_MAX_BUS_PERIODS:-}
      GRIDCOMMIT_MAX_LINE_PERIODS: ${GRIDCOMMIT_MAX_LINE_PERIODS:-}
      GRIDCOMMIT_MAX_TIME_LIMIT_SECONDS: ${GRIDCOMMIT_MAX_TIME_LIMIT_SECONDS:-}
      GRIDCOMMIT_MAX_UNFINISHED_JOBS: ${GRIDCOMMIT_MAX_UNFINISHED_JOBS:-}
    ports:
      - ${GRIDCOMMIT_HOST:-127.0.0.1}:${GRIDCOMMIT_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/ready', timeout=4)"]
      interval: 5s
      timeout: 5s
      start_period: 60s

  worker:
    <<: *gridcommit
    command: [worker]
    deploy:
      replicas: ${GRIDCOMMIT_WORKERS:-1}
    environment:
      <<: *environment
      GRIDCOMMIT_SOLVER_THREADS: ${GRIDCOMMIT_SOLVER_THREADS:-}
      GRIDCOMMIT_SOLVER_MEMORY_MB: ${GRIDCOMMIT_SOLVER_MEMORY_MB:-}
      GRIDCOMMIT_MAX_ATTEMPTS: ${GRIDCOMMIT_MAX_ATTEMPTS:-}
      GRIDCOMMIT_LEASE_SECONDS: ${GRIDCOMMIT_LEASE_SECONDS:-}
      GRIDCOMMIT_RETENTION_DAYS: ${GRIDCOMMIT_RETENTION_DAYS:-}

volumes:
  postgres:
