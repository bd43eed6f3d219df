# Build from the repository's root: docker build -f deploy/Dockerfile -t sv .
FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && node_modules/.bin/pnpm --filter @sv/gateway deploy --legacy --prod /opt/sv

FROM node:20-bookworm-slim
COPY --from=build /opt/sv /opt/sv
RUN chmod +x /opt/sv/bin/sv.js && ln -s /opt/sv/bin/sv.js /usr/local/bin/sv && install -d -o node /var/lib/sv
USER node
WORKDIR /var/lib/sv
EXPOSE 8080 1389 9000
HEALTHCHECK --interval=10s --start-period=10s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:9000/ready').then((response) => process.exit(response.ok ? 0 : 1))"]
ENTRYPOINT ["sv"]
CMD ["serve", "--config", "/etc/sv/sv.yaml"]
