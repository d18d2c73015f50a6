.bytecode 53.0
.source module-info.java
.class module module-info
.module com.example version "1.0"
    requires mandated java.base
    requires static transitive java.sql version "17"
    exports com/example
    exports com/example/inside to friend 'open'
    opens synthetic com/example/data
    uses java/sql/Driver
    provides java/sql/Driver with com/example/A com/example/B
    package com/example
    package com/example/data
    package com/example/inside
    main com/example/Main
.end module
