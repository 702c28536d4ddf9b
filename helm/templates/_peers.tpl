{{/*
A JSON array with the values of each peer, its own overrides applied, and its `name`, `role`,
`keySecret`, `credentialsSecret`, `hasReaders`, `planes` and `servesSites`. Takes the chart's context.
*/}}
{{- define "iroha.peers" -}}
{{- $roles := list -}}
{{- range until (int .Values.validators) -}}
  {{- $roles = append $roles (dict "name" (printf "peer%d" .) "role" "validator") -}}
{{- end -}}
{{- range until (int .Values.observers) -}}
  {{- $roles = append $roles (dict "name" (printf "observer%d" .) "role" "observer") -}}
{{- end -}}
{{- $shared := pick .Values "key" "credentials" "settings" "maintenance" "torii" "sumeragi" "executor" "reader" "kura" "postgres" "nats" "backup" "scheduling" "podAnnotations" -}}
{{- range include "iroha.planeKinds" . | fromYaml | keys }}{{ $_ := set $shared . (get $.Values .) }}{{ end -}}
{{- $peers := list -}}
{{- $hasApps := false -}}
{{- range $roles -}}
  {{- $merged := mergeOverwrite (deepCopy $shared) (deepCopy (get $.Values.peers .name | default dict)) . -}}
  {{- $peer := toJson $merged | replace "{peer}" .name | fromJson -}}
  {{- $prefix := printf "%s-%s" (include "iroha.fullname" $) .name -}}
  {{- $_ := set $peer "keySecret" (default (printf "%s-key-%d" $prefix (int $peer.key.generation)) $peer.key.existingSecret) -}}
  {{- $_ := set $peer "credentialsSecret" (default (printf "%s-credentials" $prefix) $peer.credentials.existingSecret) -}}
  {{- $_ := set $peer "hasReaders" (or $peer.reader.autoscaling.enabled (gt (int $peer.reader.replicas) 0)) -}}
  {{- $_ := set $peer "planes" (include "iroha.planesOf" (dict "root" $ "peer" $peer) | fromJson) -}}
  {{- $hasApps = or $hasApps $peer.soracloud.enabled -}}
  {{- $peers = append $peers $peer -}}
{{- end -}}
{{- /* One Ingress leads to all of these, so each must answer what any of them can. */ -}}
{{- range $peers -}}
  {{- $_ := set . "servesSites" (and .sorafs.enabled .soradns.enabled (eq .soracloud.enabled $hasApps)) -}}
{{- end -}}
{{- toJson $peers -}}
{{- end -}}

{{/* A JSON array of the components without which a peer cannot vote. Takes the peer. */}}
{{- define "iroha.coreComponents" -}}
{{- $components := list "sumeragi" "executor" "kura" -}}
{{- if not .postgres.externalSecret }}{{ $components = append $components "postgres" }}{{ end -}}
{{- if not .nats.externalSecret }}{{ $components = append $components "nats" }}{{ end -}}
{{- toJson $components -}}
{{- end -}}

{{/* The port that other peers dial, by component, in YAML. Takes the peer. */}}
{{- define "iroha.peerPorts" -}}
sumeragi: p2p
{{- range $component, $plane := .planes }}
{{- if .isDialled }}
{{ $component }}: plane
{{- end }}
{{- end }}
{{- end -}}

{{/* Changes when the files of the Secret `network` name other peers. Takes the chart's context. */}}
{{- define "iroha.membership" -}}
{{- with .Values }}{{ toJson (list .validators .observers .network.trustedPeers .network.allowedObservers) }}{{ end -}}
{{- end -}}
