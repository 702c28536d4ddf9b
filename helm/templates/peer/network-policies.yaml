{{- /* Each pod admits only its callers. Across peers, only the peer ports, DNS and Torii are open. */ -}}
{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $release := include "iroha.releaseLabels" . | fromYaml }}
{{- $callers := dict
  "sumeragi" (list "torii")
  "reader" (list "torii")
  "executor" (list "torii" "sumeragi" "reader")
  "kura" (list "torii" "sumeragi" "executor")
  "postgres" (list "sumeragi" "executor" "reader" "kura" "backup" "maintenance")
  "nats" (list "torii" "sumeragi" "executor" "reader" "kura") }}
{{- range $plane, $kind := include "iroha.planeKinds" . | fromYaml }}
  {{- range concat (list "sumeragi" "executor" "kura" "nats") .calls }}
    {{- $_ := set $callers . (append (get $callers . | default list) $plane) }}
  {{- end }}
  {{- $_ := set $callers $plane (append (get $callers $plane | default list) "torii") }}
{{- end }}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- range $component := concat (include "iroha.coreComponents" $peer | fromJsonArray) (ternary (list "torii" "reader") (list "torii") $peer.hasReaders) (keys $peer.planes | sortAlpha) }}
{{- $it := dict "root" $ "peer" $peer "component" $component }}
{{- $isStore := has $component (list "postgres" "nats") }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "iroha.selectorLabels" $it | nindent 6 }}
  {{- /* The stores call nobody. */}}
  policyTypes: [Ingress{{ if $isStore }}, Egress{{ end }}]
  ingress:
    {{- if eq $component "torii" }}
    - ports: [{ port: torii }]
      {{- with $policy.toriiFrom }}
      from: {{- concat . $policy.metricsFrom (list (dict "podSelector" (dict "matchLabels" $release))) | toYaml | nindent 8 }}
      {{- end }}
    {{- else }}
    - ports: [{ port: {{ ternary $component "grpc" $isStore }} }]
      from:
        - podSelector:
            matchLabels: {{ merge (dict "iroha-ts/peer" $peer.name) $release | toJson }}
            matchExpressions:
              - { key: app.kubernetes.io/component, operator: In, values: {{ get $callers $component | toJson }} }
    {{- if and $policy.metricsFrom (not $isStore) }}
    - ports: [{ port: admin }]
      from: {{- toYaml $policy.metricsFrom | nindent 8 }}
    {{- end }}
    {{- end }}
    {{- if eq $component "sumeragi" }}
    - ports: [{ port: admin }]
      from:
        - podSelector:
            matchLabels: {{ merge (dict "app.kubernetes.io/component" "upgrade") $release | toJson }}
    {{- end }}
    {{- if eq $component "soradns" }}
    - ports: [{ port: dns }, { port: dns-udp, protocol: UDP }]
      {{- with $policy.dnsFrom }}
      from: {{- toYaml . | nindent 8 }}
      {{- end }}
    {{- end }}
    {{- with dig $component "hostsIn" "" $peer.planes }}
    # Only their own policy may keep hosted pods from this port, or its silence would prove nothing.
    - ports: [{ port: canary }]
      from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: {{ . | quote }} }
    {{- end }}
    {{- with get (include "iroha.peerPorts" $peer | fromYaml) $component }}
    - ports: [{ port: {{ . }} }]
      {{- $isOpen := or (get $peer $component).expose.enabled $.Values.network.trustedPeers $.Values.network.allowedObservers }}
      {{- if or $policy.p2pFrom (not $isOpen) }}
      from: {{- append $policy.p2pFrom (dict "podSelector" (dict "matchLabels" (merge (dict "app.kubernetes.io/component" $component) $release))) | toYaml | nindent 8 }}
      {{- end }}
    {{- end }}
{{- end }}
{{- end }}
{{- end }}
