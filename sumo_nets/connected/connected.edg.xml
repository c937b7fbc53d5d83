<edges>
    <edge id="north_in" from="north" to="major" numLanes="2" speed="18"/>
    <edge id="north_out" from="major" to="north" numLanes="2" speed="18"/>
    <edge id="south_in" from="south" to="major" numLanes="2" speed="18"/>
    <edge id="south_out" from="major" to="south" numLanes="2" speed="18"/>
    <edge id="west_in" from="west" to="major" numLanes="2" speed="18"/>
    <edge id="west_out" from="major" to="west" numLanes="2" speed="18"/>
    <edge id="link_east" from="major" to="minor" numLanes="2" speed="18"/>
    <edge id="link_west" from="minor" to="major" numLanes="2" speed="18"/>
    <edge id="east_in" from="east" to="minor" numLanes="3" speed="18"/>
    <edge id="east_out" from="minor" to="east" numLanes="2" speed="18"/>
    <edge id="side_in" from="side" to="minor" numLanes="1" speed="18"/>
    <edge id="side_out" from="minor" to="side" numLanes="1" speed="18"/>
</edges>
