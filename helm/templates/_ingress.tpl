{{/* Leads the `hosts` to a `port` of the component's Service. `ingress` has the class and the TLS Secret. */}}
{{- define "iroha.ingressSpec" -}}
rules:
  {{- range .hosts }}
  - host: {{ . | quote }}
    http:
      paths:
        - path: /
          pathType: Prefix
          backend:
            service:
              name: {{ include "iroha.name" $ }}
              port: { name: {{ $.port }} }
  {{- end }}
{{- with .ingress.className }}
ingressClassName: {{ . | quote }}
{{- end }}
{{- with .ingress.tlsSecret }}
tls:
  - hosts: {{ toJson $.hosts }}
    secretName: {{ . | quote }}
{{- end }}
{{- end -}}

{{/*
Takes the largest body in MiB. Streams stay open, and are buffered neither way, so that Torii can
refuse an upload at once.
*/}}
{{- define "iroha.streamAnnotations" -}}
nginx.ingress.kubernetes.io/proxy-buffering: 'off'
nginx.ingress.kubernetes.io/proxy-request-buffering: 'off'
nginx.ingress.kubernetes.io/proxy-read-timeout: '3600'
nginx.ingress.kubernetes.io/proxy-send-timeout: '3600'
nginx.ingress.kubernetes.io/proxy-body-size: {{ int . }}m
{{- end -}}
