<nodes>
    <node id="east_gate" x="22" y="0"/>
    <node id="north_gate" x="0" y="22"/>
    <node id="west_gate" x="-22" y="0"/>
    <node id="south_gate" x="0" y="-22"/>
    <node id="east" x="400" y="0"/>
    <node id="north" x="0" y="400"/>
    <node id="west" x="-400" y="0"/>
    <node id="south" x="0" y="-400"/>
</nodes>
