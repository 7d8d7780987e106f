# From the top of the repository: docker build -f deploy/Dockerfile -t schedd .
ARG GO_IMAGE=golang:1.26

FROM ${GO_IMAGE} AS build
ENV CGO_ENABLED=0
WORKDIR /src
COPY go.mod go.sum ./
RUN ["go", "mod", "download"]
COPY . .
RUN ["go", "build", "-trimpath", "-ldflags=-s -w", "-o", "/out/schedd", "./cmd/schedd"]
# WORKDIR makes directories, so the builder needs no shell. The first is for a builder
# that has no certificates.
WORKDIR /etc/ssl/certs
WORKDIR /volume/data

FROM scratch
COPY --from=build /etc/ssl/certs/ /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /volume/ /
COPY --from=build /out/schedd /schedd
USER 65532:65532
ENV SCHEDD_LISTEN=:8080 SCHEDD_DATABASE=/data/jobs.db SQLITE_TMPDIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["/schedd", "health"]
ENTRYPOINT ["/schedd"]
