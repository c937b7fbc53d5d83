<connections/>
