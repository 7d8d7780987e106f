# Two replicas behind nginx, with jobs in PostgreSQL. From the top of the repository:
#
#   export POSTGRES_PASSWORD=$(openssl rand -hex 16) SCHEDD_API_KEYS=$(openssl rand -hex 16)
#   docker compose -f deploy/compose.yaml up --build
#
# Keep both values: the password is stored in the volume, and jobs belong to their key.
name: schedd

x-replica: &replica
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    SCHEDD_DATABASE: postgres://schedd@postgres:5432/schedd?sslmode=disable
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?set it to a password for the database}
    SCHEDD_API_KEYS: ${SCHEDD_API_KEYS:?set it to the keys that may call the service}
  depends_on:
    postgres:
      condition: service_healthy
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  restart: unless-stopped

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: schedd
      POSTGRES_PASSWORD: *password
    volumes:
      - jobs:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=schedd]
      interval: 2s
      retries: 30
    restart: unless-stopped

  replica-1: *replica
  replica-2: *replica

  nginx:
    image: nginx:stable
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      replica-1:
        condition: service_healthy
      replica-2:
        condition: service_healthy
    restart: unless-stopped

volumes:
  jobs:
