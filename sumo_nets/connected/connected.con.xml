<connections>
    <connection from="north_in" to="west_out" fromLane="0" toLane="0"/>
    <connection from="north_in" to="south_out" fromLane="0" toLane="0"/>
    <connection from="north_in" to="link_east" fromLane="1" toLane="1"/>
    <connection from="link_west" to="north_out" fromLane="0" toLane="0"/>
    <connection from="link_west" to="west_out" fromLane="0" toLane="0"/>
    <connection from="link_west" to="south_out" fromLane="1" toLane="1"/>
    <connection from="south_in" to="link_east" fromLane="0" toLane="0"/>
    <connection from="south_in" to="north_out" fromLane="0" toLane="0"/>
    <connection from="south_in" to="west_out" fromLane="1" toLane="1"/>
    <connection from="west_in" to="south_out" fromLane="0" toLane="0"/>
    <connection from="west_in" to="link_east" fromLane="0" toLane="0"/>
    <connection from="west_in" to="north_out" fromLane="1" toLane="1"/>
    <connection from="link_east" to="side_out" fromLane="0" toLane="0"/>
    <connection from="link_east" to="east_out" fromLane="0" toLane="0"/>
    <connection from="link_east" to="east_out" fromLane="1" toLane="1"/>
    <connection from="east_in" to="link_west" fromLane="0" toLane="0"/>
    <connection from="east_in" to="link_west" fromLane="1" toLane="1"/>
    <connection from="east_in" to="side_out" fromLane="2" toLane="0"/>
    <connection from="side_in" to="east_out" fromLane="0" toLane="0"/>
    <connection from="side_in" to="link_west" fromLane="0" toLane="0"/>
</connections>
