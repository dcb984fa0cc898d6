FROM node:22-slim

COPY vendor/helium-toolchain.tgz /tmp/
RUN npm install --global /tmp/helium-toolchain.tgz && npm cache clean --force

WORKDIR /app
COPY --chown=node:node . .
USER node
# An app with errors never becomes an image.
RUN helium compile

EXPOSE 8080
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8080/health').then((reply) => process.exit(reply.ok ? 0 : 1))"]

# Give the container DATABASE_URL, and run it with "migrate" before it first serves.
ENTRYPOINT ["helium"]
CMD ["serve", "--production", "--host", "0.0.0.0"]
