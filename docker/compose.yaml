# CMAT_INPUT is a folder with sweep.toml and its scenarios. CMAT_OUTPUT is an existing folder that
# CMAT_USER (uid:gid) may write to. Give both as absolute paths. See docs/batch.md.

x-image: &image
  image: cmat-sumo
  user: "${CMAT_USER:-1000:1000}"
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-folders: &folders
  - type: bind
    source: "${CMAT_INPUT:-../sumo_nets}"
    target: /input
    read_only: true
  - type: bind
    source: "${CMAT_OUTPUT:-../cmat_out}"
    target: /output

services:
  batch:
    <<: *image
    # The only service that builds the image. The others use what it has built.
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [batch, "/input/${CMAT_SWEEP:-sweep.toml}", --out, /output]
    volumes: *folders
    network_mode: none

  # Dask runs any code that it is sent. So no port is published, and its network is internal.
  scheduler:
    <<: *image
    profiles: [dask]
    pull_policy: never
    entrypoint: [dask, scheduler, --port, "8786", --no-dashboard]
    command: []
    networks: [cluster]

  worker:
    <<: *image
    profiles: [dask]
    pull_policy: never
    entrypoint: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    command: []
    depends_on: [scheduler]
    deploy:
      replicas: ${CMAT_WORKERS:-2}
    networks: [cluster]

  dask-batch:
    <<: *image
    profiles: [dask]
    pull_policy: never
    command:
      [batch, "/input/${CMAT_SWEEP:-sweep.toml}", --out, /output, --scheduler, "tcp://scheduler:8786"]
    depends_on: [scheduler, worker]
    volumes: *folders
    networks: [cluster]

networks:
  cluster:
    internal: true
