<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-relay-planner+json">
    <comment>Relay Planner project</comment>
    <comment xml:lang="pt_BR">Projeto do Relay Planner</comment>
    <sub-class-of type="application/json"/>
    <icon name="relay-planner"/>
    <!-- Projects are told by their first key. The low weight leaves other JSON files as they were. -->
    <glob pattern="*.json" weight="10"/>
    <magic priority="80">
      <match type="string" offset="0:32" value="&quot;format&quot;: &quot;relay-planner/"/>
    </magic>
  </mime-type>
</mime-info>
