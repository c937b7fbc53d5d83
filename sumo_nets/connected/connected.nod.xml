<nodes>
    <node id="major" x="0" y="0" type="traffic_light"/>
    <node id="minor" x="500" y="0" type="traffic_light"/>
    <node id="north" x="0" y="400"/>
    <node id="south" x="0" y="-400"/>
    <node id="west" x="-400" y="0"/>
    <node id="east" x="900" y="0"/>
    <node id="side" x="637" y="-376"/>
</nodes>
