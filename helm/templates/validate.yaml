{{- /* The rules that span several values, which values.schema.json cannot state. */ -}}
{{- $peers := include "iroha.peers" . | fromJsonArray -}}
{{- if not $peers -}}
  {{- fail "validators and observers are both 0: there is nothing to install" -}}
{{- end -}}
{{- if not (regexMatch "^[a-z][-a-z0-9]{0,29}$" (include "iroha.fullname" .)) -}}
  {{- fail "the release's name must be a letter and up to 29 letters, digits or hyphens; or set fullnameOverride" -}}
{{- end -}}

{{- with .Values.genesis -}}
  {{- if gt (len (compact (list .existingSecret .manifest .adminPublicKey))) 1 -}}
    {{- fail "set only one of genesis.existingSecret, genesis.manifest and genesis.adminPublicKey" -}}
  {{- end -}}
  {{- if and (or .existingSecret .manifest) (not $.Values.chain) -}}
    {{- fail "set chain to the id that your genesis names" -}}
  {{- end -}}
{{- end -}}
{{- if or (eq (int .Values.validators) 0) (gt (int .Values.network.otherValidators) 0) -}}
  {{- if not .Values.genesis.existingSecret -}}
    {{- fail "joining a network needs its signed genesis in genesis.existingSecret" -}}
  {{- end -}}
  {{- if not .Values.network.trustedPeers -}}
    {{- fail "joining a network needs one of its peers in network.trustedPeers" -}}
  {{- end -}}
{{- end -}}

{{- $names := list -}}
{{- $owners := dict -}}
{{- range $peer := $peers -}}
  {{- $names = append $names .name -}}
  {{- if and .torii.ingress.enabled (not .torii.ingress.host) -}}
    {{- fail (printf "%s: torii.ingress.enabled needs torii.ingress.host" .name) -}}
  {{- end -}}
  {{- range $.Values.sites.suffixes -}}
    {{- if hasSuffix (print "." .) $peer.torii.ingress.host -}}
      {{- fail (printf "%s: torii.ingress.host is under %s of sites.suffixes, where every host is a site's" $peer.name .) -}}
    {{- end -}}
  {{- end -}}
  {{- $unshared := dict "key.existingSecret" .key.existingSecret "credentials.existingSecret" .credentials.existingSecret "postgres.externalSecret" .postgres.externalSecret "nats.externalSecret" .nats.externalSecret "sumeragi.publicAddress" .sumeragi.publicAddress "torii.ingress.host" .torii.ingress.host -}}
  {{- if and .sumeragi.expose.enabled (not .sumeragi.publicAddress) -}}
    {{- fail (printf "%s: sumeragi.expose.enabled needs sumeragi.publicAddress" .name) -}}
  {{- end -}}
  {{- $scaled := pick $peer "torii" "reader" -}}
  {{- range $component, $plane := .planes -}}
    {{- $values := get $peer $component -}}
    {{- $_ := set $unshared (print $component ".key.existingSecret") $values.key.existingSecret -}}
    {{- if not .stores }}{{ $_ := set $scaled $component $values }}{{ end -}}
    {{- if .isDialled -}}
      {{- $_ := set $unshared (print $component ".publicAddress") $values.publicAddress -}}
      {{- /* Its address goes into the ledger, and other organisations would dial it in vain. */ -}}
      {{- if and (or $values.expose.enabled $peer.sumeragi.publicAddress) (not $values.publicAddress) -}}
        {{- fail (printf "%s: peers outside the cluster need %s.publicAddress; or set %s.enabled=false" $peer.name $component $component) -}}
      {{- end -}}
    {{- end -}}
    {{- with .hostsIn -}}
      {{- $_ := set $unshared "soracloud.hosting.existingNamespace" . -}}
      {{- if eq . $.Release.Namespace -}}
        {{- fail (printf "%s: hosted pods need a namespace other than the one that holds the peers' keys" $peer.name) -}}
      {{- else if gt (len .) 63 -}}
        {{- fail (printf "%s: the namespace %s would have too long a name: set soracloud.hosting.existingNamespace" $peer.name .) -}}
      {{- else if not $peer.sorafs.enabled -}}
        {{- fail (printf "%s: soracloud.hosting.enabled needs sorafs, which has the bundles" $peer.name) -}}
      {{- else if not $.Values.networkPolicy.enabled -}}
        {{- fail (printf "%s: soracloud.hosting.enabled needs networkPolicy.enabled" $peer.name) -}}
      {{- end -}}
    {{- end -}}
    {{- with $values.s3 -}}
      {{- if ne (empty .url) (empty .credentialsSecret) -}}
        {{- fail (printf "%s: %s.s3 needs both url and credentialsSecret" $peer.name $component) -}}
      {{- else if and .url $values.mountInMaintenance -}}
        {{- fail (printf "%s: with S3, %s has no volume to mount in maintenance" $peer.name $component) -}}
      {{- else if .url -}}
        {{- /* Each deletes the blobs that it has no order to hold. */ -}}
        {{- $_ := set $unshared (print $component ".s3") (printf "%s/%s" (trimSuffix "/" .url) (trimSuffix "/" .prefix)) -}}
      {{- end -}}
    {{- end -}}
  {{- end -}}
  {{- range $component, $values := $scaled -}}
    {{- if gt (int .autoscaling.minReplicas) (int .autoscaling.maxReplicas) -}}
      {{- fail (printf "%s: %s.autoscaling.minReplicas is above maxReplicas" $peer.name $component) -}}
    {{- end -}}
  {{- end -}}
  {{- range $key, $value := $unshared -}}
    {{- $claim := printf "%s is %s" $key $value -}}
    {{- if and $value (hasKey $owners $claim) -}}
      {{- fail (printf "%s for both %s and %s, but peers share nothing: put {peer} in it" $claim (get $owners $claim) $peer.name) -}}
    {{- end -}}
    {{- $_ := set $owners $claim $peer.name -}}
  {{- end -}}
{{- end -}}
{{- range keys .Values.peers -}}
  {{- if not (has . $names) -}}
    {{- fail (printf "peers.%s names no peer: there are %s" . (join ", " $names)) -}}
  {{- end -}}
{{- end -}}
{{- if .Values.sites.ingress.enabled -}}
  {{- if not (or .Values.sites.suffixes .Values.sites.ingress.hosts) -}}
    {{- fail "sites.ingress.enabled needs sites.suffixes or sites.ingress.hosts" -}}
  {{- end -}}
  {{- $isServed := false -}}
  {{- range $peers }}{{ $isServed = or $isServed .servesSites }}{{ end -}}
  {{- if not $isServed -}}
    {{- fail "sites.ingress.enabled needs a peer that runs sorafs, soradns and, if any peer does, soracloud" -}}
  {{- end -}}
{{- end -}}
