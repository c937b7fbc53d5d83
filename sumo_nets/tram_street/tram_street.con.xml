<connections>
    <connection from="north_in" to="west_out" fromLane="1" toLane="1"/>
    <connection from="north_in" to="south_out" fromLane="1" toLane="1"/>
    <connection from="north_in" to="east_out" fromLane="1" toLane="1"/>
    <connection from="east_in" to="north_out" fromLane="1" toLane="1"/>
    <connection from="east_in" to="west_out" fromLane="1" toLane="1"/>
    <connection from="east_in" to="south_out" fromLane="1" toLane="1"/>
    <connection from="south_in" to="east_out" fromLane="1" toLane="1"/>
    <connection from="south_in" to="north_out" fromLane="1" toLane="1"/>
    <connection from="south_in" to="west_out" fromLane="1" toLane="1"/>
    <connection from="west_in" to="south_out" fromLane="1" toLane="1"/>
    <connection from="west_in" to="east_out" fromLane="1" toLane="1"/>
    <connection from="west_in" to="north_out" fromLane="1" toLane="1"/>
    <connection from="west_in" to="east_out" fromLane="2" toLane="2"/>
    <connection from="east_in" to="west_out" fromLane="2" toLane="2"/>
    <crossing node="centre" edges="north_in north_out"/>
    <crossing node="centre" edges="east_in east_out"/>
    <crossing node="centre" edges="south_in south_out"/>
    <crossing node="centre" edges="west_in west_out"/>
</connections>
