<nodes>
    <node id="centre" x="0" y="0" type="traffic_light"/>
    <node id="north" x="0" y="400"/>
    <node id="east" x="400" y="0"/>
    <node id="south" x="0" y="-400"/>
    <node id="west" x="-400" y="0"/>
</nodes>
