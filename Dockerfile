FROM python:3.11-slim-bookworm

# Kernels are compiled for any processor of this architecture, since the image may not run where it was built.
ENV PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    PYTHONUNBUFFERED=1 \
    NUMBA_CPU_NAME=generic \
    NUMBA_CACHE_DIR=/home/gridcommit/kernels

WORKDIR /app
COPY requirements/runtime.lock ./
RUN pip install -r runtime.lock

COPY pyproject.toml README.md LICENSE ./
COPY src ./src
RUN pip install --no-deps . \
    && useradd --create-home --uid 10001 gridcommit

USER 10001
WORKDIR /home/gridcommit
RUN python -c "from gridcommit.solver.solve import warm_up; warm_up()"

EXPOSE 8000
ENTRYPOINT ["gridcommit"]
CMD ["api", "--host", "0.0.0.0"]
