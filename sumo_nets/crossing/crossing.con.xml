<connections>
    <connection from="west_in" to="east_out" fromLane="0" toLane="0"/>
    <connection from="south_in" to="north_out" fromLane="0" toLane="0"/>
</connections>
