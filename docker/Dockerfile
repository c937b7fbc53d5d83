# From the checkout's root: docker build -f docker/Dockerfile -t cmat-sumo .
FROM debian:bookworm-slim

# SUMO's wheels link these even when headless. Only the dispatch libraries of OpenGL are unpacked,
# because installing them would pull in Mesa and LLVM, and nothing is drawn here.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        python3 python3-venv libatomic1 libexpat1 libx11-6 libxext6 libxrender1 \
    && cd /tmp \
    && apt-get download libgl1 libglvnd0 libglx0 \
    && for package in *.deb; do dpkg --extract "$package" / || exit 1; done \
    && ldconfig \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/* /var/cache/apt/archives/*.deb

COPY pyproject.toml README.md LICENSE /src/
COPY cmat_sumo /src/cmat_sumo
COPY sumo_nets /src/sumo_nets

ARG EXTRAS=dask
# The compiler goes in the layer that it came in. The two SUMO wheels carry the same libraries,
# which hardlink stores once.
RUN python3 -m venv /opt/venv \
    && /opt/venv/bin/pip install --no-cache-dir "/src[fast,$EXTRAS]" \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        gcc libc6-dev python3-dev \
    && /opt/venv/bin/cmat-sumo compile \
    && apt-get purge --yes --auto-remove gcc libc6-dev python3-dev \
    && /opt/venv/bin/pip uninstall --yes mypy \
    && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb \
    && hardlink --content --quiet --minimum-size 100K /opt/venv \
    && useradd --uid 1000 --user-group --no-create-home --home-dir /tmp cmat \
    && install --directory --owner cmat --group cmat /output

# Any user id can write to this home, so `--user` works too.
ENV PATH=/opt/venv/bin:$PATH HOME=/tmp LANG=C.UTF-8
USER 1000:1000
WORKDIR /output
ENTRYPOINT ["cmat-sumo"]
CMD ["--help"]
