<?xml version="1.0" encoding="ISO-8859-1"?>
<pnml>
<net id="Net-One" type="P/T net">
<token id="Default" enabled="true" red="0" green="0" blue="0"/>
<place id="P0">
<graphics><position x="30.0" y="60.0"/></graphics>
<name><value>P0</value></name>
<initialMarking><value>Default,1</value></initialMarking>
<capacity><value>0</value></capacity>
</place>
<place id="P1">
<graphics><position x="210.0" y="60.0"/></graphics>
<name><value>P1</value></name>
<initialMarking><value>Default,0</value></initialMarking>
</place>
<transition id="T0">
<graphics><position x="120.0" y="60.0"/></graphics>
<name><value>T0</value></name>
<timed><value>false</value></timed>
</transition>
<arc id="P0 to T0" source="P0" target="T0">
<inscription><value>Default,1</value></inscription>
<arcpath id="000" x="57" y="72" curvePoint="false"/>
<arcpath id="001" x="126" y="72" curvePoint="false"/>
<type value="normal"/>
</arc>
<arc id="T0 to P1" source="T0" target="P1">
<inscription><value>Default,1</value></inscription>
<type value="normal"/>
</arc>
</net>
</pnml>
