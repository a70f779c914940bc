FROM python:3.11-slim-bookworm

# Kernels are compiled for any processor of this architecture, since the image may not run where it was built.
ENV PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    PYTHONUNBUFFERED=1 \
    NUMBA_CPU_NAME=generic

WORKDIR /app
COPY requirements/runtime.lock ./
RUN pip install -r runtime.lock

# Installing compiles the kernels into the package, so a container needs no cache that it can write to.
COPY pyproject.toml hatch_build.py README.md LICENSE ./
COPY src ./src
RUN pip install --no-deps --no-build-isolation . \
    && useradd --create-home --uid 10001 gridcommit

USER 10001
WORKDIR /home/gridcommit

EXPOSE 8000
ENTRYPOINT ["gridcommit"]
CMD ["api", "--host", "0.0.0.0"]
