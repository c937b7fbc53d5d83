<edges>
    <edge id="north_in" from="north" to="centre" numLanes="3" speed="18"/>
    <edge id="north_out" from="centre" to="north" numLanes="3" speed="18"/>
    <edge id="east_in" from="east" to="centre" numLanes="3" speed="18"/>
    <edge id="east_out" from="centre" to="east" numLanes="3" speed="18"/>
    <edge id="south_in" from="south" to="centre" numLanes="3" speed="18"/>
    <edge id="south_out" from="centre" to="south" numLanes="3" speed="18"/>
    <edge id="west_in" from="west" to="centre" numLanes="3" speed="18"/>
    <edge id="west_out" from="centre" to="west" numLanes="3" speed="18"/>
</edges>
