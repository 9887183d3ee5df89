FROM python:3.11-slim

ENV CORPUSHUB_DATA=/data PYTHONUNBUFFERED=1
COPY requirements/run.txt /source/requirements/
RUN pip install --no-cache-dir --no-deps --requirement /source/requirements/run.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source \
    && rm -r /source \
    && useradd --system --uid 1000 --create-home corpushub \
    && install --directory --owner corpushub --mode 700 /data

USER corpushub
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["corpushub"]
CMD ["serve", "--host", "0.0.0.0"]
