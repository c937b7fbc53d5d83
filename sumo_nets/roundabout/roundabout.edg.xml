<edges>
    <edge id="east_in" from="east" to="east_gate" numLanes="1" speed="13.89"/>
    <edge id="east_out" from="east_gate" to="east" numLanes="1" speed="13.89"/>
    <edge id="north_in" from="north" to="north_gate" numLanes="1" speed="13.89"/>
    <edge id="north_out" from="north_gate" to="north" numLanes="1" speed="13.89"/>
    <edge id="west_in" from="west" to="west_gate" numLanes="1" speed="13.89"/>
    <edge id="west_out" from="west_gate" to="west" numLanes="1" speed="13.89"/>
    <edge id="south_in" from="south" to="south_gate" numLanes="1" speed="13.89"/>
    <edge id="south_out" from="south_gate" to="south" numLanes="1" speed="13.89"/>
    <edge id="east_north" from="east_gate" to="north_gate" numLanes="1" speed="8.33" priority="2" shape="22,0 21.25,5.69 19.05,11 15.56,15.56 11,19.05 5.69,21.25 0,22"/>
    <edge id="north_west" from="north_gate" to="west_gate" numLanes="1" speed="8.33" priority="2" shape="0,22 -5.69,21.25 -11,19.05 -15.56,15.56 -19.05,11 -21.25,5.69 -22,0"/>
    <edge id="west_south" from="west_gate" to="south_gate" numLanes="1" speed="8.33" priority="2" shape="-22,0 -21.25,-5.69 -19.05,-11 -15.56,-15.56 -11,-19.05 -5.69,-21.25 0,-22"/>
    <edge id="south_east" from="south_gate" to="east_gate" numLanes="1" speed="8.33" priority="2" shape="0,-22 5.69,-21.25 11,-19.05 15.56,-15.56 19.05,-11 21.25,-5.69 22,0"/>
    <roundabout nodes="east_gate north_gate west_gate south_gate" edges="east_north north_west west_south south_east"/>
</edges>
